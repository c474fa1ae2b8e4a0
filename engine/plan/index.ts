// Plans, as plain data that is never changed once made. logical/ says what rows a query gives, with
// columns named by id; unnest/ turns correlated subqueries into joins;
// statistics/ guesses their size; optimizer/ finds a cheaper plan for the same
// rows; and physical/ cuts it into stages, with columns named by position. Start at logical/logical.ts.
export { optimize } from './optimizer/index.ts';
export { cutStages } from './physical/cut-stages.ts';
