/** What Jest and Vitest both know of a run's snapshots. */
interface SnapshotSummary extends Record<'added' | 'updated' | 'unmatched' | 'unchecked' | 'filesRemoved', number> {
  filesRemovedList: string[];
  uncheckedKeysByFile: { keys: string[] }[];
}

/** How many counts a runner's summary of snapshots has, and how many lines it takes to list the obsolete ones. */
export function snapshotLines(summary: SnapshotSummary): { counts: number; listed: number } {
  const { added, updated, unmatched, unchecked, filesRemoved, filesRemovedList, uncheckedKeysByFile } = summary;
  return {
    counts: [added, updated, unmatched, unchecked, filesRemoved].filter(Boolean).length,
    listed: uncheckedKeysByFile.reduce((sum, { keys }) => sum + 1 + keys.length, filesRemovedList.length),
  };
}
