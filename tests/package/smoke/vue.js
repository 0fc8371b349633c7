// Cases for a project that has Vue, which wraps objects in proxies.
import { aiter, HIterator, iter } from 'hiterator';
import { computed, reactive, readonly, ref } from 'vue';
import { collect, letters } from './sources.js';

class Ones extends HIterator {
  next() {
    return { value: 1, done: false };
  }
}

const holders = {
  ref: (value) => ref(value).value,
  reactive: (value) => reactive(value),
  'a reactive field': (value) => reactive({ value }).value,
  'a readonly field': (value) => readonly({ value }).value,
};

// prettier-ignore
const casesIn = ([name, hold]) => [
  [`a sync chain in ${name}`, [
    () => [hold(iter([1])).toArray(), [...hold(iter([2]).map(String))], hold(new Ones()).first(), hold(iter([3]).peekable()).peek().value],
    [[1], ['2'], 1, 3],
  ]],
  [`an async chain in ${name}`, [
    async () => [await hold(aiter(letters())).join(''), await collect(hold(aiter([1])))],
    ['abc', [1]],
  ]],
  [`a cache and a reusable in ${name}`, [
    async () => [[...hold(iter([1]).cache())], await collect(hold(aiter.reusable(() => [2])))],
    [[1], [2]],
  ]],
  [`a channel in ${name}`, [
    async () => {
      const [writer, items] = aiter.channel().map(hold);
      await writer.push(1);
      writer.close();
      return [writer.isOpen, await items.toArray()];
    },
    [false, [1]],
  ]],
  [`a limiter in ${name}`, [() => aiter([1]).map(String, { limiter: hold(aiter.limiter(1, 1)) }).toArray(), ['1']]],
];

export default {
  ...Object.fromEntries(Object.entries(holders).flatMap(casesIn)),
  'a computed chain follows its reactive array': [
    () => {
      const prices = reactive([1, 2]);
      const total = computed(() => iter(prices).sum());
      const before = total.value;
      prices.push(4);
      return [before, total.value];
    },
    [3, 7],
  ],
};
