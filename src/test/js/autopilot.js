// A scripted ArduPilot or PX4 for the tests, on an implementation of MAVLink that shares nothing
// with Tideway's. Its argument is a JSON object of options. Each line of its input changes some
// or asks for something, and is answered with a line of its state.
import { createInterface } from "node:readline";
import { ardupilotmega, common, minimal } from "node-mavlink";
import { ArduPilotMissions, Px4Missions } from "./missions.js";
import { Radio } from "./radio.js";

const DEFAULTS = {
  firmware: "ardupilot",
  /** MAV_TYPE: 1 is a plane, and 11 a boat. */
  type: 11,
  system: 1,
  armed: true,
  auto: true,
  /** Its custom mode while it is not in Auto. */
  otherMode: 0,
  /** MISSION_STATE: 1 is how PX4 says that it will not fly what it holds. */
  missionState: 0,
  /** Whether it is too old for the command that sets the current item. */
  old: false,
  /** Whether it sends telemetry unasked. */
  streaming: true,
  storageErrorE7: 0,
  /** @type {import("./missions.js").Item[]} What a pilot uploads just as the link begins to. */
  rivalMission: [],
  lat: 43,
  lon: -10,
  speedMps: 0,
  flowEastMps: 0,
  flowNorthMps: 0,
  bootTime: "2024-06-01T00:00:00Z",
  transport: "udp",
  sendToPort: 0,
  loseEvery: 0,
  repeatEvery: 0,
  deafAfterItems: 1e9,
  noisy: false,
};

/** @typedef {typeof DEFAULTS} Options */

const METRES_PER_DEGREE = 111195;
const TICK_S = 0.05;
const FLIGHT_STEP_S = 2;
const ASK_AGAIN_MS = 20;
const UPLOAD_TIMEOUT_MS = 5000;

/** @type {Options} */
const options = { ...DEFAULTS, ...JSON.parse(process.argv[2]) };
const px4 = options.firmware === "px4";
const radio = new Radio(options, receive);
const missions = px4 ? new Px4Missions(radio) : new ArduPilotMissions(radio);
/** Each kind of thing that it has been told. */
const told = new Set();
/** The IDs of the messages that it has been asked for. */
const streams = new Set();
/** @type {[number, number][]} */
const track = [];
let bootS = 60;
let lastUploadMs = 0;

/**
 * @param {string} name
 * @param {any} message
 * @param {import("./radio.js").Sender} sender
 */
function receive(name, message, sender) {
  const detail = name === "HEARTBEAT" ? `${sender.system} type ${message.type}` : message.command;
  told.add(detail === undefined ? name : `${name} ${detail}`);
  if (message.targetSystem !== options.system) {
    return;
  }
  missions.partner = sender;
  if (name === "COMMAND_LONG") {
    const result = obey(message) ? common.MavResult.ACCEPTED : common.MavResult.UNSUPPORTED;
    radio.send(common.CommandAck, { ...missions.address, command: message.command, result });
  } else if (name === "MISSION_COUNT" && options.rivalMission.length > 0) {
    missions.items.splice(missions.first, Infinity, ...options.rivalMission.splice(0));
    missions.acknowledge(common.MavMissionResult.DENIED);
  } else {
    if (name === "MISSION_COUNT" || name === "MISSION_ITEM_INT") {
      lastUploadMs = Date.now();
    }
    missions.take(name, message);
  }
}

/** @param {common.CommandLong} command */
function obey(command) {
  if (command.command === common.MavCmd.SET_MESSAGE_INTERVAL) {
    streams.add(command._param1);
    return true;
  }
  if (command.command === common.MavCmd.DO_SET_MISSION_CURRENT && !options.old) {
    missions.goTo(command._param1);
    return true;
  }
  return false;
}

/**
 * Holds its track towards its target, and leaves Auto when the list runs out.
 * @param {number} seconds
 */
function move(seconds) {
  const { flowEastMps, flowNorthMps, speedMps } = options;
  const metresPerLon = METRES_PER_DEGREE * Math.cos((options.lat * Math.PI) / 180);
  const target = options.armed && options.auto && speedMps > 0 ? missions.target : undefined;
  bootS += seconds;
  if (!target) {
    return;
  }
  const east = (target.y / 1e7 - options.lon) * metresPerLon;
  const north = (target.x / 1e7 - options.lat) * METRES_PER_DEGREE;
  const range = Math.max(1e-6, Math.hypot(east, north));
  const along = (flowEastMps * east + flowNorthMps * north) / range;
  const across = (flowEastMps * north - flowNorthMps * east) / range;
  const share = Math.min(1, ((along + Math.sqrt(speedMps ** 2 - across ** 2)) * seconds) / range);
  options.lon += (share * east) / metresPerLon;
  options.lat += (share * north) / METRES_PER_DEGREE;
  if (target.command === common.MavCmd.NAV_WAYPOINT && range * (1 - share) < (target.param2 || 2)) {
    missions.goTo(missions.current + 1);
    options.auto = missions.target !== undefined;
  }
}

function report() {
  const auto = px4 ? 0x04040000 : [2, 12].includes(options.type) ? 3 : 10;
  radio.send(minimal.Heartbeat, {
    type: options.type,
    autopilot: px4 ? minimal.MavAutopilot.PX4 : minimal.MavAutopilot.ARDUPILOTMEGA,
    baseMode: options.armed
      ? minimal.MavModeFlag.SAFETY_ARMED
      : minimal.MavModeFlag.CUSTOM_MODE_ENABLED,
    customMode: options.auto ? auto : options.otherMode,
    mavlinkVersion: 3,
  });
  const timeBootMs = Math.round(bootS * 1000);
  const timeUnixUsec = BigInt(Date.parse(options.bootTime) + timeBootMs) * 1000n;
  const place = { lat: Math.round(options.lat * 1e7), lon: Math.round(options.lon * 1e7) };
  const { flowEastMps: east, flowNorthMps: north } = options;
  /** @type {Radio["send"]} */
  const stream = (type, fields) => {
    if (options.streaming || streams.has(type.MSG_ID)) {
      radio.send(type, fields);
    }
  };
  stream(common.MissionCurrent, { seq: missions.current, missionState: options.missionState });
  stream(common.SystemTime, { timeUnixUsec, timeBootMs });
  stream(common.GpsRawInt, { ...place, fixType: common.GpsFixType.GPS_FIX_TYPE_3D_FIX });
  stream(common.Attitude, { timeBootMs, roll: 0.1 });
  if (px4) {
    stream(common.WindCov, { windX: north, windY: east });
  } else {
    const direction = (Math.atan2(-east, -north) * 180) / Math.PI;
    stream(ardupilotmega.Wind, { direction, speed: Math.hypot(east, north) });
  }
  stream(common.GlobalPositionInt, { ...place, timeBootMs });
}

const port = await radio.open();
missions.items = px4 ? [] : [{ frame: 0, command: 16, x: 429_000_000, y: -101_000_000, z: 12 }];
setInterval(() => {
  move(TICK_S);
  report();
  if (Date.now() - lastUploadMs > UPLOAD_TIMEOUT_MS) {
    missions.upload = undefined;
  }
  if (missions.upload && Date.now() - lastUploadMs > ASK_AGAIN_MS) {
    missions.request();
  }
}, TICK_S * 1000);

for await (const line of createInterface(process.stdin)) {
  const { mission, current, flyS = 0, hangUp, giveUp, ...changes } = JSON.parse(line);
  Object.assign(options, changes);
  if (mission) {
    missions.items = [...missions.items.slice(0, missions.first), ...mission];
    missions.goTo(missions.first + (current ?? 0));
  }
  for (let flownS = 0; flownS < flyS; flownS += FLIGHT_STEP_S) {
    move(FLIGHT_STEP_S);
    report();
    track.push([options.lat, options.lon]);
  }
  if (giveUp) {
    missions.upload = undefined;
  }
  if (hangUp) {
    radio.hangUp();
  }
  const { items, target, uploads } = missions;
  const state = { ...options, port, bootS, items, target, uploads, track, told: [...told] };
  process.stdout.write(`${JSON.stringify(state)}\n`);
}
process.exit();
