/**
 * All use of Paho 1.2.5, and what it takes to run it unattended. Each class answers a fault of that
 * version, and can go when the fault does.
 *
 * <ul>
 *   <li>{@link PahoConnection}: Paho's own reconnect does not subscribe again, leaks a thread if it
 *       is closed meanwhile, and keeps topic aliases that the broker has forgotten. So a client
 *       serves one connection, and {@code MqttLink} makes the next.
 *   <li>{@link PacketFilter}: Paho allocates whatever length a packet declares, copies a payload
 *       several times, and drops the connection over some valid topics and reason codes. So
 *       payloads and those codes are taken out of the stream before it sees them.
 *   <li>{@link PublishProperties}: the filter must then read for itself the one property that tells
 *       a resent message from a new one.
 *   <li>{@link PahoSocket} and {@link Transport}: a socket factory is the only place where a filter
 *       can go. So the connection, with its TLS, is opened here and handed to Paho as plain TCP.
 *   <li>{@link WebSocketStreams}: Paho's WebSocket drops the connection at a ping or a continuation
 *       frame, and loses its place if a frame pauses.
 *   <li>{@link PublishQueue}: Paho throws, where it should wait, at the broker's Receive Maximum.
 *   <li>{@link FailureReasons}: its exceptions give a bare number, under layers of wrapping.
 * </ul>
 */
@Internal
@NullMarked
package dev.tideway.mqtt.paho;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
