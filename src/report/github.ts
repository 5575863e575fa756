import { environment } from '../base/host.js';
import type { ReporterOptions } from '../options/options.js';
import { defuseCommands } from '../base/clean-text.js';

const onGitHubActions = (): boolean => environment('GITHUB_ACTIONS') === 'true';

export const wantsAnnotations = ({ annotations }: ReporterOptions): boolean => annotations ?? onGitHubActions();

/** Text that is safe to print: on GitHub Actions, nothing in it starts a workflow command. */
export const guarded = (text: string): string => (onGitHubActions() ? defuseCommands(text) : text);
