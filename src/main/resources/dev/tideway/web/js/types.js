/** The shapes of the HTTP API, as docs/http-api.md describes them. Times are ISO 8601 strings. */

/** @typedef {{lat: number, lon: number}} Place */
/** @typedef {Place & {time: string}} Waypoint */
/** @typedef {Place & {radiusM?: number, from?: string, to?: string}} Goal */
/** @typedef {Goal & {until?: string}} Hold */
/** @typedef {{line: Place[], widthM?: number, laps?: number}} Transect */
/** @typedef {number[]} Point Latitude, longitude and, on a path, epoch seconds. */
/** @typedef {{south: number, west: number, north: number, east: number}} Box */
/** @typedef {Box & {nx: number, ny: number}} Lattice */
/** @typedef {{meanS: number, p10S: number, p50S: number, p90S: number}} Eta */

/**
 * @typedef {object} Zone A GeoJSON feature, so longitude comes first.
 * @property {"Feature"} type
 * @property {{from?: string, to?: string}} properties
 * @property {{type: "Polygon", coordinates: number[][][]}
 *   | {type: "MultiPolygon", coordinates: number[][][][]}} geometry
 */

/**
 * @typedef {object} Mission The fields that the page reads. It passes the others on untouched.
 * @property {Goal} [goal]
 * @property {Goal[]} [goals]
 * @property {Hold} [hold]
 * @property {Transect} [transect]
 * @property {number} [speedMps]
 * @property {{type: "FeatureCollection", features: Zone[]}} [avoid]
 * @property {Waypoint} [start]
 * @property {string} [medium]
 * @property {number} [depthM]
 * @property {number} [diveDepthM]
 * @property {number} [minWaterDepthM]
 */

/**
 * @typedef {object} Keeping How well a station or a line is kept. Only a line has laps.
 * @property {number} offsetM
 * @property {number} meanOffsetM
 * @property {number} shareWithin
 * @property {number} overS
 * @property {number} [lap]
 * @property {number} [laps]
 * @property {number} [progress]
 */

/**
 * @typedef {object} Reachable GeoJSON, so longitude comes first.
 * @property {string} from
 * @property {string} by
 * @property {{
 *   properties: {kind: string, confidence?: number, agroundProbability?: number},
 *   geometry: {type: "MultiLineString", coordinates: number[][][]}
 *     | {type: "MultiPolygon", coordinates: number[][][][]},
 * }[]} features
 */

/**
 * @typedef {object} Plan
 * @property {string} status
 * @property {string | null} [reason]
 * @property {string} [departure]
 * @property {Eta} [eta]
 * @property {number} [arrivalProbability]
 * @property {{savedS: number, probability: number, straightArrivalProbability: number}} [gain]
 * @property {number} [windowProbability]
 * @property {Keeping} [keeping]
 * @property {number | null} [energyJ]
 * @property {number} [headingDeg]
 * @property {number} [speedMps]
 * @property {Point[]} [route]
 * @property {boolean} [beyondForecast]
 * @property {Waypoint} [forecastEnds]
 */

/**
 * @typedef {object} Standing
 * @property {string} id
 * @property {Waypoint} [fix]
 * @property {string[]} [warnings]
 * @property {string | null} [forecastId]
 * @property {number} [policySeq]
 * @property {number} [goalsReached]
 * @property {number | null} [estimatedSpeedMps]
 * @property {Mission | null} [mission]
 * @property {Point[]} track
 */

/** @typedef {Plan & Standing} Vehicle */

/**
 * @typedef {object} Forecast
 * @property {string} source
 * @property {string} id
 * @property {string} medium
 * @property {string} start
 * @property {string} end
 * @property {Box} bounds
 * @property {string[]} assumptions
 */

/**
 * @typedef {object} Skill How good a source's forecasts have proved.
 * @property {string} source
 * @property {string} medium
 * @property {number} ratio
 * @property {number} realShare
 * @property {number} dailyRevision
 * @property {number} measuredS
 * @property {number} comparedS
 */

/**
 * @typedef {object} Source A server that the service polls for forecasts.
 * @property {string} name
 * @property {number | null} progress
 * @property {string | null} failure
 * @property {string | null} staleness
 * @property {string | null} idle
 * @property {string | null} checkedAt
 * @property {string | null} validUntil
 * @property {string} nextPollAt
 */

/** @typedef {{time: string, topic: string, message: string}} Refusal */
/** @typedef {{start: string, end: string, now: string, paused: boolean, speed: number}} Progress */
/** @typedef {{eastMps: (number | null)[], northMps: (number | null)[]}} Arrows */

/**
 * @typedef {object} Reach
 * @property {Lattice} lattice
 * @property {number} nearM
 * @property {string} fixTime
 * @property {number[]} visitProbability
 * @property {{afterS: number, lines: Point[][]}[]} contours
 */

/**
 * @typedef {object} Offer Orders, as a link has them.
 * @property {string} id
 * @property {string} file
 * @property {Place[]} waypoints
 * @property {string} fixTime
 * @property {string} staleAt By the wall clock.
 * @property {Place & {time: string}} [danger]
 * @property {string} [by] Who approved them.
 */

/**
 * @typedef {object} LinkedVehicle
 * @property {string} id
 * @property {string} [fixTime]
 * @property {Place} [headingFor]
 * @property {string[]} [warnings]
 * @property {Offer} [waiting]
 * @property {Offer} [sent]
 * @property {Offer} [inForce]
 */

/**
 * @typedef {object} Link
 * @property {string} name
 * @property {"online" | "offline"} state
 * @property {"approval" | "unattended" | "shadow"} mode
 * @property {string} [fault]
 * @property {LinkedVehicle[]} vehicles
 */

/**
 * @typedef {object} Change One event of the stream.
 * @property {boolean} [reset]
 * @property {string | null} clock
 * @property {string | null} fault
 * @property {Progress} [playback]
 * @property {Vehicle[]} [vehicles]
 * @property {string[]} [removed]
 * @property {Forecast[]} [forecasts]
 * @property {Skill[]} [skills]
 * @property {Source[]} [sources]
 * @property {Link[]} [links]
 * @property {boolean} [flowChanged]
 * @property {Refusal[]} [refusals]
 * @property {number} [refused]
 * @property {number[][]} [warmSolves]
 * @property {number[][]} [coldSolves]
 */

/**
 * @typedef {object} Session
 * @property {"none" | "viewer" | "operator"} role
 * @property {boolean} [authenticates]
 * @property {boolean} [canAct]
 * @property {string} [topicPrefix]
 * @property {number} [maxForecastBytes]
 * @property {{url: string, attribution: string}} [tiles]
 * @property {{name: string, fileName: string, maxWaypoints: number}[]} [formats]
 */

export {};
