// Built as one file, which loads in a fraction of the time that Sucrase's many small ones take.
export { transform } from 'sucrase';
