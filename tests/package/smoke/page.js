// Cases for a browser's page.
import { aiter } from 'hiterator';

// prettier-ignore
export default {
  'a fetch body': [async () => aiter((await fetch('/log')).body).lines().take(2).toArray(), ['first é', 'second']],
};
