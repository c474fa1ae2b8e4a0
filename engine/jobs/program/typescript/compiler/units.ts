// Finds a program's functions and classes, and the variables that each takes from around it.
import type { Reference, Scope, ScopeManager, Variable } from 'eslint-scope';
import type {
  Class,
  Function as FunctionNode,
  Node,
  Program,
  Property,
  VariableDeclaration,
} from 'estree';
import type { Unit } from '../../language.ts';
import { Edits } from './edits.ts';

export interface Site {
  node: (FunctionNode | Class) & Node;
  parent: Node;
  /** The statements that a declaration is hoisted above. */
  block: Node;
  scope: Scope;
  /** By variable, in the order of first use. */
  uses: Map<Variable, Reference[]>;
  /** Where an arrow function uses the `this` around it. */
  selves: Node[];
  obstacle?: string;
}

const SELF = '$$this';
const isClass = (node: Node): node is Class & Node => /^Class(Decl|Expr)/.test(node.type);
const isFunction = (node: Node): node is FunctionNode & Node =>
  /Function(Decl|Expr)/.test(node.type);
const isMethod = (parent: Node): parent is Property => parent.type === 'Property' && parent.method;

function childrenOf(node: Node): Node[] {
  const values = Object.values(node).flat() as (Partial<Node> | null)[];
  return values.filter((value): value is Node => typeof value?.type === 'string');
}

function usesOf(scope: Scope): Site['uses'] {
  const uses: Site['uses'] = new Map();
  for (const reference of scope.through) {
    const variable = reference.resolved as Variable | null;
    // A function expression's own name is part of it.
    if (!variable || variable.scope.block === scope.block) continue;
    if (!uses.has(variable)) uses.set(variable, []);
    uses.get(variable)!.push(reference as Reference);
  }
  return uses;
}

/** Also gives the places of the names that are both a property's key and its value. */
export function findUnits(tree: Program, scopes: ScopeManager) {
  const sites: Site[] = [];
  const shorthands = new Set<number>();

  /** `sharing` are the functions around the node that have its `this`, the innermost last. */
  function visit(node: Node, parent: Node, block: Node, sharing: Site[]): void {
    const arrows = sharing.filter((site) => site.node.type === 'ArrowFunctionExpression');
    if (node.type === 'ThisExpression') for (const site of arrows) site.selves.push(node);
    if (node.type === 'Super') for (const site of sharing) site.obstacle = 'uses `super`';
    if (node.type === 'Property' && node.shorthand) shorthands.add(node.key.range![0]);
    // A class's methods travel with it, and accessors do not travel.
    const isPart =
      (parent.type === 'MethodDefinition' ||
        (parent.type === 'Property' && parent.kind !== 'init')) &&
      parent.value === node;
    if (isPart || node.type === 'PropertyDefinition' || node.type === 'StaticBlock') sharing = [];
    else if (isFunction(node) || isClass(node)) {
      const scope = scopes.acquire(node, true)!;
      const site: Site = { node, parent, block, scope, uses: usesOf(scope), selves: [] };
      if (isFunction(node) && node.async) site.obstacle = 'is async, and a task waits for nothing';
      if ([...site.uses.keys()].some(({ name }) => name === 'arguments'))
        site.obstacle = 'uses the `arguments` of the function around it';
      sites.push(site);
      if (isFunction(node))
        sharing = node.type === 'ArrowFunctionExpression' ? [...sharing, site] : [site];
    }
    const holdsStatements = /^(Program|BlockStatement|StaticBlock|SwitchCase)$/.test(node.type);
    for (const child of childrenOf(node))
      visit(child, node, holdsStatements ? node : block, sharing);
  }

  visit(tree, tree, tree, []);
  return { sites, shorthands };
}

/** Whether a function other than the variable's own assigns it. */
function isCell({ references, scope }: Variable): boolean {
  return references.some((use) => use.isWrite() && use.from.variableScope !== scope.variableScope);
}

function keywordOf({ async, generator }: FunctionNode): string {
  return `${async ? 'async ' : ''}function${generator ? '*' : ''} `;
}

/** The name, in quotes, of the variable or property whose value a function is. */
function givenName(parent: Node): string | undefined {
  const isProperty = parent.type === 'Property' && !parent.computed;
  const target = isProperty ? parent.key : parent.type === 'VariableDeclarator' && parent.id;
  return target && target.type === 'Identifier' ? `'${target.name}'` : undefined;
}

/** Has the driver's code record, wherever the unit is made, how to get at its variables. */
export function tagUnit(site: Site, id: number, edits: Edits): void {
  const { node, parent, block, uses, selves, obstacle } = site;
  const variables = obstacle ? [] : [...uses.keys()];
  const names = [...variables.map(({ name }) => name), ...(selves.length > 0 ? ['this'] : [])];
  const setters = variables.filter(isCell).map(({ name }) => `($$) => { ${name} = $$; }`);
  const rest = `, ${id}, () => [${names.join(', ')}]${setters.length > 0 ? `, [${setters.join(', ')}]` : ''})`;
  const [start, end] = node.range!;
  // What closes an inner unit comes before what closes an outer one.
  const closing = -1 - id;
  if (node.type === 'FunctionDeclaration' && node.id) {
    const first = block.type === 'SwitchCase' ? start : block.type === 'Program' ? 0 : undefined;
    edits.insert(first ?? (block as Program).body[0]!.range![0], `$$tag(${node.id.name}${rest};`);
  } else if (node.type === 'ClassDeclaration' && node.id) {
    edits.insert(end, `$$tag(${node.id.name}${rest};`, closing);
  } else if (isMethod(parent) && parent.value === node) {
    if (obstacle) return;
    edits.replace(parent.range![0], parent.key.range![0], parent.computed ? '[' : '');
    edits.insert(start, `: $$tag(${keywordOf(node as FunctionNode)}`, 1);
    edits.insert(end, rest, closing);
  } else {
    const isNewed = parent.type === 'NewExpression';
    // As a property's value, it gets the name that it would have had without the call around it.
    const name = givenName(parent);
    const [before, after] = name ? [`{ [${name}]: `, ` }[${name}]`] : ['', ''];
    edits.insert(start, `${isNewed ? '(' : ''}$$tag(${before}`, 1);
    edits.insert(end, `${after}${rest}${isNewed ? ')' : ''}`, closing);
  }
}

/** Whether a class evaluates the use as it is made, and not later in a method or for an instance. */
function isEager({ from }: Reference, { node, scope }: Site): boolean {
  if (!isClass(node)) return false;
  if (from.variableScope === scope.variableScope) return true;
  const [at] = from.block.range!;
  return node.body.body.some(
    (member) =>
      (member.type === 'StaticBlock' || (member.type === 'PropertyDefinition' && member.static)) &&
      member.range![0] <= at &&
      at < member.range![1],
  );
}

export function unitOf(
  site: Site,
  code: string,
  shorthands: Set<number>,
  plain: VariableDeclaration[],
): Unit {
  const { node, parent, uses, selves, obstacle } = site;
  const variables = [...uses.keys()];
  const names = [...variables.map(({ name }) => name), ...(selves.length > 0 ? [SELF] : [])];
  const edits = new Edits(code);
  for (const self of selves) edits.replace(...self.range!, SELF);
  for (const { kind, range } of plain) {
    const [start] = range!;
    const isInside = node.range![0] <= start && start < node.range![1];
    if (isInside) edits.replace(start, start + kind.length, 'var');
  }
  for (const variable of variables.filter(isCell)) {
    const places = new Set(uses.get(variable)!.map(({ identifier }) => identifier.range!));
    for (const [start, end] of new Map(places))
      edits.insert(end, shorthands.has(start) ? `: ${variable.name}.value` : '.value');
  }
  const keyword = isMethod(parent) && parent.value === node ? keywordOf(node as FunctionNode) : '';
  const list = names.join(', ');
  const which = (test: (variable: Variable) => boolean) =>
    variables.flatMap((variable, i) => (test(variable) ? i : []));
  return {
    line: node.loc!.start.line,
    names: names.map((name) => (name === SELF ? 'this' : name)),
    factory:
      `(function (console) { 'use strict'; ${list && `var ${list};`} return { get: () => [${list}], ` +
      `set($$) { [${list}] = $$; }, make: () => (${keyword}${edits.text(...node.range!)}) }; })`,
    eager: which((variable) => uses.get(variable)!.some((use) => isEager(use, site))),
    cells: which(isCell),
    assigns: which((variable) => uses.get(variable)!.some((use) => use.isWrite())),
    obstacle,
    isClass: isClass(node),
    isSealed:
      isClass(node) &&
      node.body.body.some(
        (one) => 'key' in one && one.key.type === 'PrivateIdentifier' && !one.static,
      ),
  };
}
