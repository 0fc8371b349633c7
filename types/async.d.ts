// One set of declarations serves both module systems, so that a program that mixes them gets no duplicates.
import './async.cjs';
