export const HELP = `Usage: failsite [flags] [file...]

Copies logs to standard output and cleans the JavaScript stack traces in them.
With no file, or for the file "-", it reads standard input.

  --root <folder>    The project's folder on the machine that wrote the log.
                     Paths become relative to it. Default: the working directory.
  --trace <which>    The frames to list: user (default), site, full or none.
                     FAILSITE_TRACE overrides it.
  --hide <pattern>   Hide these frames too: a glob, a package name or a /regexp/.
  --keep <pattern>   List these frames although they are not yours. Wins over --hide.
  --max-frames <n>   Frames listed per trace. Default: 20.
  --prefix <regexp>  What starts each line, if it is not recognised already.
  --summary          Count failed tests and logged errors, on standard error.
  -h, --help         Print this text.
  -v, --version      Print the version.

--hide and --keep may be repeated. The exit code is 0, or 2 for a bad flag or a
file that cannot be read or written.
`;
