// The sandbox checks at every use of a `let` or `const` that it has been given a value, and has no short
// instructions for one. So a task's copy of a function says `var` wherever that means the same:
//
//   for (let i = 0; i < n; i++) { const gap = a[i] - b[i]; }   becomes   for (var i = 0; ...) { var gap = ...; }
import type { Scope, ScopeManager, Variable } from 'eslint-scope';
import type { Node, VariableDeclaration, VariableDeclarator } from 'estree';

const isBefore = (a: Node, b: Node) => a.range![1] <= b.range![0];

/** A function's own scope and its blocks, without the functions inside it. */
function blocksOf(scope: Scope): Scope[] {
  const inner = scope.childScopes.filter((child) => child.variableScope === scope.variableScope);
  return [scope, ...inner.flatMap(blocksOf)];
}

/** The head of `for (const x of xs)`, which gives its variable a value and cannot use it in `xs`. */
function loopOf({ scope: { block } }: Variable, declaration: Node) {
  const isEach = block.type === 'ForOfStatement' || block.type === 'ForInStatement';
  return isEach && block.left === declaration ? block : undefined;
}

/** Whether it gets a value wherever it is declared, is used only after that, and is in no closure. */
function isPlain(variable: Variable, declaration: VariableDeclaration): boolean {
  const { scope, references, defs } = variable;
  const declarator = defs[0]!.node as VariableDeclarator;
  const loop = loopOf(variable, declaration);
  if (scope.type === 'switch' || !(loop ?? declarator.init)) return false;
  return references.every(
    (use) =>
      use.identifier === defs[0]!.name ||
      (use.from.variableScope === scope.variableScope &&
        isBefore(loop?.right ?? declarator, use.identifier) &&
        !(use.isWrite() && declaration.kind === 'const')),
  );
}

const isWithin = (inner: Scope | null, outer: Scope): boolean =>
  inner !== null && (inner === outer || isWithin(inner.upper, outer));

function plainIn(own: Scope): VariableDeclaration[] {
  const variables = blocksOf(own).flatMap((block) => block.variables);
  const outer = new Set(own.through.map(({ identifier }) => identifier.name));
  if (outer.has('eval')) return [];
  const declarationOf = ({ defs: [def] }: Variable) =>
    def?.type === 'Variable' && /^(let|const)$/.test(def.parent.kind) ? def.parent : undefined;
  // Two of one name may become one variable, if neither is alive while the other is.
  const isApart = (a: Variable, b: Variable) =>
    declarationOf(b) && !isWithin(a.scope, b.scope) && !isWithin(b.scope, a.scope);
  const verdicts = new Map<VariableDeclaration, boolean>();
  for (const variable of variables) {
    const declaration = declarationOf(variable);
    if (!declaration) continue;
    const { name } = variable;
    const isFree =
      !outer.has(name) &&
      variables.every((one) => one === variable || one.name !== name || isApart(variable, one));
    const isSo = isFree && isPlain(variable, declaration);
    verdicts.set(declaration, isSo && verdicts.get(declaration) !== false);
  }
  return [...verdicts].flatMap(([declaration, isSo]) => (isSo ? declaration : []));
}

/** The declarations in a program's functions whose `let` or `const` could be `var`. */
export function plainDeclarations({ scopes }: ScopeManager): VariableDeclaration[] {
  return scopes.filter(({ type }) => type === 'function').flatMap(plainIn);
}
