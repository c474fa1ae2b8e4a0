import type { ReadOptions } from '../../../model/reading.ts';
import type { Layout } from '../reading.ts';
import { headerVotes } from './header.ts';
import { share, type TextSample, type SampleRow } from './sample.ts';
import type { Shape } from './shape.ts';

/** Which rows among the data are no data: comments, and the header again. `above` ends in the table's first row. */
export function interruptions(
  layout: Layout,
  head: TextSample,
  above: SampleRow[],
  shape: Shape,
  options: ReadOptions,
): Partial<Layout> {
  const { workbook, width, headerRows = 1, recast } = layout;
  const isSeen = above.slice(0, -1).some(({ cells }) => cells[0]!.startsWith('#'));
  const startsRows =
    share(shape.body, ({ cells }) => cells[0]!.startsWith('#') && cells.length === width) > 0.5;
  const hasComments =
    options.comments === 'skip' ||
    (!options.comments && !workbook && !startsRows && (width > 1 || isSeen));
  const header = above.at(-1)!;
  // In one column of words, the header's word may well be a value.
  const isDistinct =
    shape.verdict === 'header' && (width > 1 || headerVotes(header, shape.body).yes > 0);
  const skipsHeader = isDistinct && headerRows === 1 && options['repeated-headers'] !== 'keep';
  return {
    comments: hasComments && !recast?.form ? (isSeen ? 'seen' : 'possible') : undefined,
    headerText: skipsHeader
      ? head.bytes.toString('latin1', header.start, header.next).replace(/[\r\n]+$/, '')
      : undefined,
  };
}
