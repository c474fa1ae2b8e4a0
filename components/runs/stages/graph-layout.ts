import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';

/** All that the layout depends on. */
export interface NodeShape {
  id: number;
  lines: number;
  inputs: number[];
}

const LINE = 16;
const NODE_CHROME = 54;
const LONE_WIDTH = 326;
const PAIRED_WIDTH = 156;
const LABEL = { width: 112, height: 18, labelpos: 'c' } as const;

function curveThrough(points: { x: number; y: number }[]): string {
  const steps = points.slice(1).map(({ x, y }, i) => {
    const from = points[i]!;
    const middle = (from.y + y) / 2;
    return `C${from.x},${middle} ${x},${middle} ${x},${y}`;
  });
  return `M${points[0]!.x},${points[0]!.y}${steps.join('')}`;
}

function arrange(shapes: NodeShape[], widthOf: (id: number) => number) {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: 'TB', nodesep: 14, edgesep: 10, ranksep: 24 });
  for (const { id, lines, inputs } of shapes) {
    graph.setNode(String(id), { width: widthOf(id), height: NODE_CHROME + lines * LINE });
    for (const input of inputs) graph.setEdge(String(input), String(id), { ...LABEL });
  }
  layout(graph);
  return graph;
}

/** Lays stages out from top to bottom, which suits a side column and a phone alike. */
export function layOutStages(shapes: NodeShape[]) {
  // A first pass finds the stages that have a row to themselves, and so can be wide.
  const draft = arrange(shapes, () => PAIRED_WIDTH);
  const rowOf = (id: number) => draft.node(String(id)).y;
  const isAlone = (id: number) =>
    shapes.every((other) => other.id === id || rowOf(other.id) !== rowOf(id));
  const widened = arrange(shapes, (id) => (isAlone(id) ? LONE_WIDTH : PAIRED_WIDTH));
  // A lone stage that stays under one side of a pair would stick out if it were wide.
  const fits = widened.graph().width! <= Math.max(LONE_WIDTH, draft.graph().width!) + 1;
  const graph = fits ? widened : draft;

  const boxOf = (id: string) => {
    const { x = 0, y = 0, width, height } = graph.node(id);
    return { left: x - width / 2, top: y - height / 2, width, height };
  };
  const edges = graph.edges().map((edge) => {
    const { points = [], x = 0, y = 0 } = graph.edge(edge);
    const [from, to] = [boxOf(edge.v), boxOf(edge.w)];
    const bends = points.slice(1, -1);
    const within = (box: typeof from, near = x) =>
      Math.min(box.left + box.width - 24, Math.max(box.left + 24, near));
    const start = { x: within(from, bends[0]?.x), y: from.top + from.height };
    const end = { x: within(to, bends.at(-1)?.x), y: to.top - 1 };
    return {
      from: Number(edge.v),
      to: Number(edge.w),
      x,
      y,
      path: curveThrough([start, ...bends, end]),
    };
  });
  const { width = 0, height = 0 } = graph.graph();
  const boxes = new Map(shapes.map(({ id }) => [id, boxOf(String(id))]));
  return { width: Math.max(0, width), height: Math.max(0, height), boxes, edges };
}
