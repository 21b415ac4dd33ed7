import { CALL_COMMANDS } from './call-commands';
import { EXPECT_COMMANDS } from './expect-commands';
import { FLOW_COMMANDS } from './flow-commands';
import { RUN_COMMANDS } from './run-commands';
import { STATE_COMMANDS } from './state-commands';

/** The commands of check scripts. A line is read as the first form that it matches. */
export const SCRIPT_COMMANDS = [
  ...RUN_COMMANDS,
  ...CALL_COMMANDS,
  ...STATE_COMMANDS,
  ...EXPECT_COMMANDS,
  ...FLOW_COMMANDS,
];
