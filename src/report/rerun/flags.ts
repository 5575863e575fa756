// The flags of this run that a rerun needs too. Only known ones are repeated, since others may pick other tests.
import { Secrets } from '../../show/secrets.js';

/** Long names, parted by white space, by what follows them. A short one stands after its long one: `config,c`. */
export interface FlagNames {
  alone?: string;
  value?: string;
  list?: string;
}

const camelCase = (name: string) => name.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());

/** Those of `names` that `argv` gives, each as one word. A name that ends in `.*` stands for all that start so. */
export function carriedFlags(argv: readonly string[], names: FlagNames): string[] {
  const known = (['value', 'list', 'alone'] as const).flatMap((takes) =>
    (names[takes]?.split(/\s+/) ?? []).map((spellings) => ({ takes, spellings: spellings.split(',') })),
  );
  const secrets = new Secrets();
  const isFlag = (word: string) => /^--?[a-zA-Z]/.test(word);
  return argv.flatMap((word, at) => {
    const [, dashes, negation, written = '', value] = /^(--?)(no-)?([^=]+)(?:=([^]*))?$/.exec(word) ?? [];
    const name = camelCase(written);
    const isNamed = (spelling: string) =>
      spelling.endsWith('.*') ? name.startsWith(spelling.slice(0, -1)) : camelCase(spelling) === name;
    const flag = dashes && known.find(({ spellings }) => spellings.some(isNamed));
    if (!flag) return [];
    const long = dashes === '-' ? `--${flag.spellings[0]}` : `--${written}`;
    const rest = argv.slice(at + 1);
    if (negation) return word;
    if (flag.takes === 'alone') return value === undefined && rest[0] === 'false' ? `${long}=false` : word;
    const following = rest.slice(0, rest.some(isFlag) ? rest.findIndex(isFlag) : undefined);
    const values = [...(value === undefined ? [] : [value]), ...following].slice(
      0,
      flag.takes === 'list' ? undefined : 1,
    );
    return values.length > 0 ? values.map((each) => `${long}=${secrets.maskSetting(each)}`) : long;
  });
}

/** The flag that named our reporter on the command line, if one did, so that a rerun is reported in the same way. */
export const ourReporterFlag = (argv: readonly string[], names: FlagNames): string[] =>
  carriedFlags(argv, names)
    .filter((flag) => /=failsite(?:\/[\w-]+)?$/.test(flag))
    .slice(0, 1);
