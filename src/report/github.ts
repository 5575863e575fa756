import { environment } from '../host.js';
import type { ReporterOptions } from '../options.js';
import { defuseCommands } from '../render/clean-text.js';

const onGitHubActions = (): boolean => environment('GITHUB_ACTIONS') === 'true';

export const wantsAnnotations = ({ annotations }: ReporterOptions): boolean => annotations ?? onGitHubActions();

/** Text that is safe to print: on GitHub Actions, nothing in it starts a workflow command. */
export const guarded = (text: string): string => (onGitHubActions() ? defuseCommands(text) : text);
