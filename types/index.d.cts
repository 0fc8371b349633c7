import './sync.cjs';
import './async.cjs';
