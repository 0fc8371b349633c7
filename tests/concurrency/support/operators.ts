// The catalogue's set-ups of concurrent and timed operators that pass their input's items on unchanged.
import { OPERATORS, type Operator } from '../../support/catalogue';

const setUpsOf = (list: Operator[]) => list.flatMap(({ passing = {} }) => Object.entries(passing));
const holdsItems = ({ samples, keepsArrivals }: Operator) =>
  keepsArrivals || samples.some(({ readsAhead }) => readsAhead);

export const everyOperator = setUpsOf(Object.values(OPERATORS));
export const everyOperatorThatReadsAhead = setUpsOf(Object.values(OPERATORS).filter(holdsItems));
export const operators = Object.fromEntries(everyOperator);
