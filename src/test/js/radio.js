// The scripted autopilot's link, on loopback. It can lose, repeat and cut up its packets.
import dgram from "node:dgram";
import { once } from "node:events";
import net from "node:net";
import * as mavlink from "node-mavlink";

/** @typedef {import("./autopilot.js").Options} Options */
/** @typedef {{system: number, component: number}} Sender */

const LOOPBACK = "127.0.0.1";

/** @type {mavlink.MavLinkPacketRegistry} */
const MESSAGES = {
  ...mavlink.minimal.REGISTRY,
  ...mavlink.common.REGISTRY,
  ...mavlink.ardupilotmega.REGISTRY,
};

export class Radio {
  /** @type {(bytes: Buffer) => void} */
  #write = () => {};
  /** @type {Map<string, number>} */
  #counts = new Map();
  /** @type {net.Socket | undefined} */
  #client;
  #sequence = 0;

  /**
   * @param {Options} options
   * @param {(name: string, message: any, sender: Sender) => void} receiver
   */
  constructor(options, receiver) {
    this.options = options;
    this.receiver = receiver;
  }

  /** Resolves to its own port. */
  async open() {
    if (this.options.transport === "tcp") {
      const server = net.createServer({ noDelay: true }, (socket) => {
        this.#client = socket.on("error", () => socket.destroy());
        socket.pipe(this.#parser());
        this.#write = (bytes) => socket.write(bytes);
      });
      await once(server.listen(0, LOOPBACK), "listening");
      return /** @type {net.AddressInfo} */ (server.address()).port;
    }
    const socket = dgram.createSocket("udp4");
    const parser = this.#parser();
    let peerPort = this.options.sendToPort;
    socket.on("message", (bytes, from) => {
      peerPort = from.port;
      parser.write(bytes);
    });
    this.#write = (bytes) => peerPort && socket.send(bytes, peerPort, LOOPBACK);
    await once(socket.bind(0, LOOPBACK), "listening");
    return socket.address().port;
  }

  hangUp() {
    this.#client?.destroy();
  }

  #parser() {
    const splitter = new mavlink.MavLinkPacketSplitter();
    splitter.pipe(new mavlink.MavLinkPacketParser()).on("data", (packet) => {
      const type = MESSAGES[packet.header.msgid];
      const sender = { system: packet.header.sysid, component: packet.header.compid };
      for (let copies = this.#copies(`in ${type.MSG_NAME}`); copies > 0; copies--) {
        this.receiver(type.MSG_NAME, packet.protocol.data(packet.payload, type), sender);
      }
    });
    return splitter;
  }

  /**
   * Faults are counted for each kind of packet, so that every kind meets them in every run.
   * @param {string} kind
   */
  #copies(kind) {
    const count = (this.#counts.get(kind) ?? 0) + 1;
    this.#counts.set(kind, count);
    const { loseEvery, repeatEvery, deafAfterItems } = this.options;
    const items = this.#counts.get("in MISSION_ITEM_INT") ?? 0;
    if (count % loseEvery === 1 || (kind.startsWith("in") && items > deafAfterItems)) {
      return 0;
    }
    return count % repeatEvery === 0 ? 2 : 1;
  }

  /**
   * @template {mavlink.MavLinkData} T
   * @param {mavlink.MavLinkDataConstructor<T>} type
   * @param {Partial<T>} fields
   */
  send(type, fields) {
    const bytes = new mavlink.MavLinkProtocolV2(this.options.system, 1).serialize(
      Object.assign(new type(), fields),
      this.#sequence++ % 256,
    );
    for (let copies = this.#copies(`out ${type.MSG_NAME}`); copies > 0; copies--) {
      if (this.options.noisy) {
        this.#write(Buffer.concat([Buffer.of(0x55, 0xfd, 3, 0, 0x55), bytes.subarray(0, 7)]));
        this.#write(bytes.subarray(7));
      } else {
        this.#write(bytes);
      }
    }
  }
}
