// The vehicle's side of the mission protocol, with the habits of each firmware.
import { common } from "node-mavlink";

/** @typedef {import("./radio.js").Sender} Sender */
/**
 * @typedef {Pick<common.MissionItemInt, "frame" | "command" | "x" | "y" | "z">
 *   & Partial<common.MissionItemInt>} Item
 */

const Result = common.MavMissionResult;

class Missions {
  /** @type {Item[]} */
  items = [];
  current = 0;
  /** @type {Item | undefined} What it is making for. */
  target;
  uploads = 0;
  /** @type {{count: number, next: number} | undefined} */
  upload;
  /** @type {Sender} */
  partner = { system: 0, component: 0 };

  /** @param {import("./radio.js").Radio} radio */
  constructor(radio) {
    this.radio = radio;
    this.options = radio.options;
  }

  get address() {
    return { targetSystem: this.partner.system, targetComponent: this.partner.component };
  }

  /** @param {common.MavMissionResult} type */
  acknowledge(type) {
    this.radio.send(common.MissionAck, { ...this.address, type });
  }

  sendCount() {
    this.radio.send(common.MissionCount, { ...this.address, count: this.items.length });
  }

  /** @param {number} seq */
  sendItem(seq) {
    this.radio.send(common.MissionItemInt, { ...this.items[seq], ...this.address, seq });
  }

  /** @param {number} seq */
  goTo(seq) {
    this.current = seq;
    this.target = this.items[seq];
  }

  /** @param {Item} item */
  stored(item) {
    return { ...item, x: item.x + this.options.storageErrorE7 };
  }
}

/** Item 0 is home. An upload overwrites the mission in place, and leaves the target as it was. */
export class ArduPilotMissions extends Missions {
  first = 1;

  /**
   * @param {string} name
   * @param {any} message
   */
  take(name, message) {
    if (name === "MISSION_COUNT") {
      this.items.length = Math.min(this.items.length, message.count);
      this.upload = { count: message.count, next: 0 };
      this.request();
    } else if (name === "MISSION_ITEM_INT") {
      this.#takeItem(message);
    } else if (name.startsWith("MISSION_REQUEST") && this.upload) {
      this.acknowledge(Result.DENIED);
    } else if (name === "MISSION_REQUEST_LIST") {
      this.sendCount();
    } else if (name === "MISSION_REQUEST_INT") {
      this.sendItem(message.seq);
    } else if (name === "MISSION_SET_CURRENT") {
      this.goTo(message.seq);
    }
  }

  /** @param {common.MissionItemInt} item */
  #takeItem(item) {
    if (!this.upload) {
      this.acknowledge(Result.ERROR);
    } else if (item.seq !== this.upload.next) {
      this.acknowledge(Result.INVALID_SEQUENCE);
    } else if (Number.isNaN(item.param4) && item.command !== common.MavCmd.NAV_WAYPOINT) {
      this.upload = undefined;
      this.acknowledge(Result.INVALID_PARAM4);
    } else {
      const param2 = this.options.type === 1 ? item.param2 : 0;
      const z = Math.trunc(item.z * 100) / 100;
      this.items[item.seq] = { ...this.stored(item), param2, param4: 0, z };
      if (++this.upload.next < this.upload.count) {
        this.request();
      } else {
        this.upload = undefined;
        this.uploads++;
        this.acknowledge(Result.ACCEPTED);
      }
    }
  }

  request() {
    this.radio.send(common.MissionRequest, { ...this.address, seq: this.upload?.next });
  }
}

/** Every item is flown. An upload takes effect whole, and one transfer blocks all others. */
export class Px4Missions extends Missions {
  first = 0;
  /** @type {Item[]} */
  #draft = [];
  /** @type {number | undefined} The next item of a download. */
  #download;

  /**
   * @param {string} name
   * @param {any} message
   */
  take(name, message) {
    if (name === "MISSION_COUNT") {
      if (this.#download !== undefined || this.upload?.next) {
        this.acknowledge(Result.ERROR);
      } else {
        this.upload = { count: message.count, next: 0 };
        this.#draft = [];
        this.request();
      }
    } else if (name === "MISSION_ITEM_INT") {
      this.#takeItem(message);
    } else if (name === "MISSION_REQUEST_LIST" && !this.upload) {
      this.#download = 0;
      this.sendCount();
    } else if (name === "MISSION_REQUEST_INT" && this.#download !== undefined) {
      if (message.seq === this.#download || message.seq === this.#download - 1) {
        this.#download = message.seq + 1;
        this.sendItem(message.seq);
      } else {
        this.#download = undefined;
        this.acknowledge(Result.ERROR);
      }
    } else if (name === "MISSION_ACK") {
      this.#download = undefined;
      this.upload = message.type === Result.OPERATION_CANCELLED ? undefined : this.upload;
    } else if (name === "MISSION_SET_CURRENT" && !this.upload && this.#download === undefined) {
      this.goTo(message.seq);
    }
  }

  /** @param {common.MissionItemInt} item */
  #takeItem(item) {
    if (!this.upload) {
      this.acknowledge(item.seq === this.#draft.length - 1 ? Result.ACCEPTED : Result.ERROR);
    } else if (item.seq === this.upload.next) {
      this.#draft.push({ ...this.stored(item), frame: item.frame === 3 ? 6 : item.frame });
      if (++this.upload.next < this.upload.count) {
        this.request();
      } else {
        this.upload = undefined;
        this.uploads++;
        this.items = this.#draft;
        const marked = this.items.findIndex((each) => each.current);
        this.goTo(marked < 0 ? this.current : marked);
        this.acknowledge(Result.ACCEPTED);
      }
    }
  }

  request() {
    this.radio.send(common.MissionRequestInt, { ...this.address, seq: this.upload?.next });
  }
}
