// An ESLint rule. A SQL type with parts is an object, so `===` is false for two equal ones.

const STRUCTURED = /^(Array|Decimal|Struct)Type$/;

/** @type {import('eslint').Rule.RuleModule} */
const sameType = {
  meta: { messages: { identity: 'Compare SQL types with sameType.' } },
  create(context) {
    /** @type {{ getTypeAtLocation(node: unknown): import('typescript').Type }} */
    const services = context.sourceCode.parserServices;
    /** @param {unknown} node */
    function mayBeStructured(node) {
      const type = services.getTypeAtLocation(node);
      return (type.isUnion() ? type.types : [type]).some((one) =>
        STRUCTURED.test(one.getSymbol()?.name ?? ''),
      );
    }
    return {
      BinaryExpression(node) {
        const isIdentity = node.operator === '===' || node.operator === '!==';
        if (isIdentity && mayBeStructured(node.left) && mayBeStructured(node.right)) {
          context.report({ node, messageId: 'identity' });
        }
      },
    };
  },
};

export const typesPlugin = { rules: { same: sameType } };
