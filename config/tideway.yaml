# Tideway's settings, each at its default. A setting that is empty or left out has its default.
#
# The environment overrides this file (mqtt.caFile is TIDEWAY_MQTT_CA_FILE), and flags override both
# (--set mqtt.caFile=ca.pem). A relative path here starts from this file's folder.
version: 1

log:
  level: info              # error, warn, info or debug

planner:
  solver: corridor         # corridor, tvmdp, dtmdp, atmdp or mdp
  interpolation: gp        # between a forecast's times: gp (a Gaussian process) or linear
  learning: true           # correct the forecast with what the fleet measures
  weighSources: false      # average the sources that cover one place, by their skill
  threads: 0               # 0 is one for each core
  # With 0, the solver chooses for each mission.
  cellM: 0                 # the side of a policy cell
  marginM: 0               # how far the domain reaches past start and goal
  horizonS: 0              # how far ahead time is resolved
  headings: 0              # how many headings a vehicle may take
  layers: 0                # the time layers of dtmdp

# What to take every forecast file to mean. If empty, the file decides; a refusal says which to set.
forecast:
  variables:               # the two components' names, as [east, north]
  units:                   # their units, such as cm/s
  axes:                    # what they lie along: earth or grid
  medium:                  # water or air
  missing:                 # what a cell with no value is: land, or a gap that another source may fill

# How 'tideway fetch' and the sources below call servers.
fetch:
  maxMegabytes: 2000       # the most that one fetch may take
  timeoutS: 120            # how long a server may be silent
  attempts: 5              # for each request, with waits that double from a second
  proxy:                   # http://HOST:PORT; if empty, https_proxy, http_proxy and no_proxy decide

# Servers that the service polls for new runs. Without any, it calls none. See docs/fetching.md.
sources:
#  currents:
#    preset: espc          # or a url
#    area: missions        # or SOUTH, WEST, NORTH, EAST

# Your own presets, beside those that 'tideway fetch --list' shows.
presets:

# Where land, shoals and standing no-go zones are.
chart:
  shoreline: true          # the built-in world shoreline; without it, a forecast's own coast decides
  files:                   # charts to lay over it, as [harbour.geojson, gebco.nc]

service:
  data:                    # the folder of durable state; if empty, tideway-data in the working directory
  record:                  # a file to record every input and output in, for replay
  watch:                   # a folder whose forecast files are taken in as they finish arriving
  silentAfterS: 43200      # a vehicle under way that sends nothing for this long is flagged
  allowAnonymous: false    # permit listening beyond this machine with no passwords or tokens

# The service and the other commands, as clients of a broker.
mqtt:
  prefix: tideway/v1       # what all topics start with
  broker:                  # tcp://HOST:PORT, ssl://, ws:// or wss://; if empty, the embedded broker
  username:
  passwordFile:            # or put the password itself in TIDEWAY_MQTT_PASSWORD
  caFile:                  # PEM: the authorities to trust; if empty, those that Java trusts
  certFile:                # PEM: a client certificate
  keyFile:                 # PEM: its private key
  clientId:                # the service's; if empty, a random one that is kept with the data
  sessionExpiryS: 604800   # how long the broker queues inputs for a service that is down

# The embedded broker. It runs unless mqtt.broker is set.
broker:
  host: 127.0.0.1          # 0.0.0.0 is every interface, and needs usersFile
  port: 1883               # 0 is any free port
  websocketPort:           # also listen for WebSockets, at the path /mqtt
  usersFile:               # names, roles and password hashes, as 'tideway user' writes them
  certFile:                # PEM: with a certificate, both ports speak only TLS
  keyFile:                 # PEM: its private key

# The dashboard, the JSON API, /health and /metrics.
http:
  host: 127.0.0.1          # 0.0.0.0 is every interface, and needs a token
  port: 8080               # 0 is any free port
  allowedHosts: []         # the DNS names by which browsers reach it
  certFile:                # PEM: with a certificate, the port speaks only HTTPS
  keyFile:                 # PEM: its private key
  viewerTokenFile:         # may look; or put the token itself in TIDEWAY_HTTP_VIEWER_TOKEN
  operatorTokenFile:       # may look and act; or TIDEWAY_HTTP_OPERATOR_TOKEN
  tilesUrl:                # a base map, such as "https://tiles.example.org/{z}/{x}/{y}.png"
  tilesAttribution:        # the credit that the map's owner asks for

# A fleet on several machines: 'serve' is then a worker, and 'bridge' talks to the vehicles.
kafka:
  bootstrap: []            # brokers, as HOST:PORT; if empty, one process does it all
  name: tideway            # the workers' group, and what the Kafka topics start with
  partitions: 12           # the most workers that can share the fleet; fixed at the first start
  failoverS: 10            # how long a worker may be silent before the others take its vehicles
  propertiesFile:          # further settings for Kafka's clients, such as those of TLS and SASL

limits:
  payloadBytes: 67108864   # one message, such as a forecast file: 64 MiB
  vehicles: 20000
  messagesPerSecond: 500   # on one topic
  solveTimeoutS: 120       # one vehicle's solve
  solverMemoryMib: 0       # kept for warm starts; 0 is half the heap, less when that runs short
