import { start } from './support';

test.each([
  [[], 'A4  70\nA1  40\nA3  15\n'],
  [['south'], 'A2  90\n'],
])("it prints each customer's largest order, given %j", async (args, stdout) => {
  expect(await start(['orders.js', ...args]).ended).toEqual({ code: 0, stdout, stderr: '' });
});
