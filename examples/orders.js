// A report on orders, written with a subclass whose own methods chain with the built-in ones.
//
//   node examples/orders.js [REGION]
import { readFileSync } from 'node:fs';
import { HChain, iter } from 'hiterator';

class Orders extends HChain {
  static read(path) {
    const lines = iter([readFileSync(path)]).lines();
    return new Orders(lines.map((line) => JSON.parse(line)));
  }

  inRegion(region) {
    return this.filter((order) => order.region === region);
  }

  largestFirst() {
    return this.sortBy((order) => order.total, { descending: true });
  }

  print() {
    this.forEach(({ id, total }) => console.log(`${id}  ${total}`));
  }
}

const [region = 'north'] = process.argv.slice(2);

// Each customer's largest order in the region.
Orders.read(new URL('data/orders.jsonl', import.meta.url))
  .inRegion(region)
  .largestFirst()
  .unique((order) => order.customerId)
  .print();
