// The reporter puts this file into NODE_OPTIONS, which the process of each test file inherits.
import { attempt } from '../../../src/base/safely.js';
import { sendingAtExit } from '../../../src/failure/heard-logs.js';
import { receivedSettings } from '../../../src/options/probe-settings.js';
import { install } from './install.js';
import { withoutPreload } from './node-options.js';

// The tests, and the programs that they start, see the variable as the user set it.
withoutPreload();
const settings = receivedSettings();
const channel = process.env.NODE_TEST_CONTEXT && settings?.channel;
if (settings && channel) attempt(() => install(settings, sendingAtExit(channel)));
