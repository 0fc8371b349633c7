import './sync/index';
import './async/index';
