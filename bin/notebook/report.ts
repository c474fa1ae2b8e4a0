import type { Workspace } from '../../engine/index.ts';
import { ROUTES } from '../../engine/model/api/index.ts';
import { routeUrl, type Route } from '../../engine/model/api/route.ts';

/** A notebook's report, drawn by the pages' own code. The workspace answers what that would ask a server. */
export async function reportOf(
  { notebooks, results, runs }: Workspace,
  id: string,
): Promise<string> {
  const { renderReport } = await import('../../components/report/headless/index.tsx');
  const { signal } = new AbortController();
  return renderReport(notebooks.get(id), (name, { id = '', query }) => {
    const route: Route = ROUTES[name];
    const { searchParams } = new URL(routeUrl(route, { id, query }), 'file:');
    const asked = Object.fromEntries(searchParams);
    switch (name) {
      case 'getPrinted':
        return runs.printed(id);
      case 'getRows':
        return results.rows(id, ROUTES[name].query.parse(asked), signal);
      case 'getPoints':
        return results.points(id, ROUTES[name].query.parse(asked), signal);
      case 'getChart':
        return results.chart(id, ROUTES[name].query.parse(asked), signal);
      case 'getHistogram':
        return results.histogram(id, ROUTES[name].query.parse(asked), signal);
      default:
        throw new Error(`A report with no server cannot ask for ${route.path}.`);
    }
  });
}
