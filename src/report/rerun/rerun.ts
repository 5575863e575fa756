import type { Project } from '../../source/project.js';
import type { Target } from './choose.js';
import { anchored, distinct, fileArgument, namePattern, type Launch } from './command.js';
import { carriedFlags, ourReporterFlag, type FlagNames } from './flags.js';
import { launchCommand } from './launcher.js';
import { KnownTests, projectsOf, selectionsFor, type NameOf, type Selection } from './selection.js';

/** What an adapter builds its rerun commands from. */
export class Rerun {
  constructor(
    readonly project: Project,
    /** The adapter adds the tests of each file that failed, so that a command picks no namesake. */
    readonly known = new KnownTests(),
    private readonly variables: Launch['variables'] = [],
  ) {}

  /** For commands that read the values which this run could not. */
  withAllValues(): Rerun {
    return new Rerun(this.project, this.known, [['FAILSITE_VALUES', 'all']]);
  }

  /** A file or folder as a word of the command. */
  path(file: string): string {
    return fileArgument(this.project.cwd, file);
  }

  /** A regular expression that finds `text` anywhere. */
  literal(text: string): string {
    return namePattern(text, true);
  }

  /** A regular expression for the paths within `folder`. */
  folderPattern(folder: string): string {
    return this.literal(`${this.path(folder)}/`);
  }

  /** A regular expression for exactly each of these names. */
  namePatterns(names: (string | undefined)[]): string[] {
    return distinct(names).map((name) => anchored(namePattern(name)));
  }

  /** The flags of this run that are among `carried`, and the one among `reporter` that named failsite. */
  flags(carried: FlagNames, reporter: FlagNames, argv = process.argv): string[] {
    return [...carriedFlags(argv, carried), ...ourReporterFlag(argv, reporter)];
  }

  /**
   * How to pick a target by files, projects and a pattern for the names. Each selection needs a run of its own. That of a
   * folder has only projects.
   */
  select({ tests: all, folder }: Target, nameOf: NameOf): Selection[] {
    const tests = all.filter(({ file }) => file);
    return folder === undefined
      ? selectionsFor(tests, nameOf, this.known)
      : [{ files: [], projects: projectsOf(tests) }];
  }

  /** The line that runs the program `bin` of the package `packageName` once for each of `runs`, a list of arguments. `node` is Node itself. */
  command(bin: string, packageName: string, runs: string[][]): string | undefined {
    return launchCommand(bin, packageName, runs, this.project, this.variables);
  }
}
