// docs/json.md describes this format. Within a version, fields are only ever added.
import type { Difference } from '../failure/differences.js';
import type { TestRef } from '../failure/failure.js';
import type { Aside } from '../view/section.js';
import { framesOf, type ErrorView, type View } from '../view/view.js';
import type { Project } from '../source/project.js';
import type { Frame } from '../stack/frame.js';
import { relativePath } from '../stack/paths.js';
import { stripColors } from '../base/clean-text.js';
import { causeChain } from './text.js';

export const JSON_VERSION = 1;

function frameJson({ name, file, line, column, kind }: Frame, project: Project) {
  return {
    name: name ?? null,
    file: relativePath(project.root, file),
    line: line ?? null,
    column: column ?? null,
    kind,
  };
}

function differenceJson({ kind, path, received, expected, note, line, column, argument, candidate }: Difference) {
  const optional = Object.entries({ received, expected, note, line, column, argument, candidate });
  return { kind, path, ...Object.fromEntries(optional.map(([key, value]) => [key, value ?? null])) };
}

function errorJson(error: ErrorView, project: Project): object {
  return {
    name: error.name,
    message: stripColors(error.message),
    diff: error.diff === undefined ? null : stripColors(error.diff),
    differences: (error.differences ?? []).map(differenceJson),
    differenceCount: error.differences ? (error.explained?.count ?? error.differences.length) : 0,
    properties: error.properties ?? {},
    call: error.call ?? null,
    frames: framesOf(error.entries).map((frame) => frameJson(frame, project)),
    hiddenFrames: error.hidden.map((frame) => frameJson(frame, project)),
    errors: (error.errors ?? []).map((member) => chainJson(member, project)),
  };
}

function chainJson(error: ErrorView, project: Project): object {
  const causes = causeChain(error).slice(1);
  return { ...errorJson(error, project), causes: causes.map((cause) => errorJson(cause, project)) };
}

const testJson = ({ file, titles, project: name, line }: TestRef, project: Project) => ({
  file: file === undefined ? null : relativePath(project.root, file),
  titles,
  project: name ?? null,
  line: line ?? null,
});

function asideJson(aside: Aside | undefined, project: Project): object | null {
  if (!aside?.view.error.origin) return null;
  const { name, message, origin } = aside.view.error;
  const kind = aside.kind === 'logged' ? 'logged' : 'unhandled';
  return { kind, name, message: stripColors(message), origin: origin && frameJson(origin, project) };
}

/** The run's failures as a JSON document, with one item for each error of each test. */
export function renderJson(
  groups: { view: View; tests: TestRef[]; fault: number }[],
  during: (test: TestRef) => Aside | undefined,
  project: Project,
): string {
  const failures = groups.flatMap(({ view: { failure, written: error }, tests, fault }, group) => {
    const shared = {
      group,
      fault,
      site: failure.site ? frameJson(failure.site, project) : null,
      siteKind: failure.siteKind ?? null,
      origin: error.origin ? frameJson(error.origin, project) : null,
      timeoutMs: failure.timeoutMs ?? null,
      follows: failure.follows ?? null,
      step: failure.scenario?.step ?? null,
      notes: failure.notes,
      related: (failure.related ?? []).map(({ kind, frame }) => ({ kind, frame: frameJson(frame, project) })),
      values: error.values ?? {},
      ...chainJson(error, project),
    };
    return tests.map((test) => ({
      test: testJson(test, project),
      ...shared,
      during: asideJson(during(test), project),
    }));
  });
  return `${JSON.stringify({ version: JSON_VERSION, failures }, null, 2)}\n`;
}
