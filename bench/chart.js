// Draws the times of three workloads as an SVG bar chart, a column per engine.
import { figure, ranked } from './report.js';
import { workloads } from './workloads.js';

const SHOWN = ['numbers', 'generator', 'async'];
const BARS = 8;
const ROW = 18;
const LABEL_WIDTH = 175;
const BAR_WIDTH = 200;
const PANEL_WIDTH = LABEL_WIDTH + BAR_WIDTH + 60;
const PANEL_HEIGHT = (BARS + 2.5) * ROW;

function panel(title, players, x, y) {
  const fastest = ranked(players).slice(0, BARS);
  const scale = BAR_WIDTH / fastest.at(-1).best;
  const bars = fastest.map(({ name, best }, at) => {
    const top = (at + 1.5) * ROW;
    const width = (best * scale).toFixed(1);
    return `<text x="${LABEL_WIDTH - 6}" y="${top + 11}" text-anchor="end">${name}</text>
<rect x="${LABEL_WIDTH}" y="${top}" width="${width}" height="${ROW - 4}" fill="${name.startsWith('hiterator') ? '#1769aa' : '#a9b1ba'}"/>
<text x="${LABEL_WIDTH + 4 + Number(width)}" y="${top + 11}">${figure(best)}</text>`;
  });
  return `<g transform="translate(${x} ${y})">\n<text x="10" y="${ROW}" font-weight="bold">${title}</text>\n${bars.join('\n')}\n</g>`;
}

export function chart(engines) {
  const panels = engines.flatMap(({ major, races }, column) =>
    SHOWN.map((name, row) =>
      panel(`Node ${major}: ${workloads[name].title}`, races[name], column * PANEL_WIDTH, 2 * ROW + row * PANEL_HEIGHT),
    ),
  );
  const size = `width="${engines.length * PANEL_WIDTH}" height="${2 * ROW + SHOWN.length * PANEL_HEIGHT}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12">
<rect ${size} fill="white"/>
<text x="10" y="${ROW + 2}" font-size="14">Nanoseconds per item, warm; the ${BARS} fastest. Shorter is better.</text>
${panels.join('\n')}
</svg>
`;
}
