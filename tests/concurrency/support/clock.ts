export { advance, settle, timeline, useFakeTime as useFakeClock, watch, type Outcome } from '../../support/fakeTime';
