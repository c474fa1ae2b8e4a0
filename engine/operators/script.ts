export { createScriptMap } from './script/map.ts';
export { createScriptReduce } from './script/reduce.ts';
export { prepareSteps } from './script/prepare.ts';
