## tagrange's settings. Every one is optional: remove the "# " before those you need.
## A value is the default unless its comment calls it an example.
## Readers, the room, zones, gates and names can be set up in the dashboard instead. What you set here wins.
## "${NAME}" is replaced by that environment variable. Paths start from this file's folder.

## A SQLite file, or a postgres:// URL.
# database: tagrange.db

## Reads are on disk before they are acknowledged. False is faster on a slow disk, but a power cut then loses reads.
# syncCommits: true

mqtt:
  ## The embedded broker. For readers on other machines, set host to 0.0.0.0, and a user and password.
  # host: 127.0.0.1
  # port: 1883

  ## Example: an outside broker, in place of the embedded one.
  # url: mqtts://broker.example:8883
  # tls:
  #   ca: broker-ca.pem

  ## Example: the login that readers give the embedded broker, or that tagrange gives an outside one.
  # username: reader
  # password: "${MQTT_PASSWORD}"

  ## Example: TLS for the embedded broker, on port 8883.
  # listenTls: { cert: server.pem, key: server-key.pem }

  ## Example: more topics to read, besides tagrange/reads/<reader>.
  # topics: [plant/+/rfid]

http:
  ## The dashboard and the API. To reach them from other machines, set host to 0.0.0.0, and a token.
  # host: 127.0.0.1
  # port: 8080
  ## Example.
  # token: "${HTTP_TOKEN}"
  ## Example: a token that can only look, and one with which readers can only post reads.
  # lookToken: "${LOOK_TOKEN}"
  # readsToken: "${READS_TOKEN}"

refit:
  ## When calibrations are fitted again: minute, hour, day, month, weekday.
  # cron: "0 2 * * *"
  # timezone: UTC

## Example. A reader needs an entry only if you have something to say about it.
readers:
  # - name: dock
  #   ## For a reader that speaks LLRP: its address.
  #   llrp: 192.0.2.7
  #   ## For a reader that publishes over MQTT, on a topic other than tagrange/reads/dock.
  #   topic: site/dock/events
  #   ## For a reader that sends a channel index: its whole hop table, in its own order.
  #   hopTableMhz: [915.25, 903.75, 921.25]
  #   ## For a reader whose times have no zone.
  #   timezone: Europe/Berlin
  #   antennas:
  #     - port: 1
  #       ## x and y in the room. A third value is the height above the tags.
  #       positionM: [0, 0, 1.2]
  #       ## Where it faces, anticlockwise from the x axis. Without this, it is learned.
  #       directionDeg: 45
  #       ## The farthest that you need to range from it.
  #       reachM: 8
  #       ## Only if tags travel the very line that was calibrated, as on a conveyor.
  #       fixedPath: false
  #       ## Tags left at a measured distance. They feed each refit, and reveal drift.
  #       referenceTags:
  #         - { epc: 3000AA01, distanceM: 2.5 }

## Example: friendly names.
tags:
  # - { epc: 3000AB, name: Blue crate }

## Example: stray tags to leave out of lists and events.
ignoredTags:
  # - { epc: E2801170 }

## Example: tags that are alike. Measuring one teaches them all.
kinds:
  # - { name: Blue crates, epcPrefixes: [3034A1] }

room:
  ## Example: two opposite corners, and a picture that fills them.
  # boundsM: [[0, 0], [12, 8]]
  # floorPlan: floor.png
  ## True learns from the tags that lie about, with no tape measure. It needs boundsM and three placed antennas.
  # selfCalibrate: false
  ## Example: tags that stay at a measured place.
  # referenceTags:
  #   - { epc: 3000AA02, placeM: [6, 4] }

## Example: areas whose arrivals and departures are published.
zones:
  # - name: Loading bay
  #   polygonM: [[0, 0], [4, 0], [4, 3], [0, 3]]

## Example: lines whose crossings are published.
gates:
  # - name: Back door
  #   lineM: [[5, 0], [7, 0]]

## Example: where to post events.
webhooks:
  # - url: https://stock.example/hooks/tagrange
  #   secret: "${WEBHOOK_SECRET}"

homeAssistant:
  ## Announces the tags that have names.
  # enabled: false
  # discoveryPrefix: homeassistant

scans:
  ## A pause this long ends a scan, and a longer run is cut.
  # pauseS: 30
  # maxLengthS: 120

## A tag that has not been heard for this long is marked stale.
# staleAfterS: 60

retention:
  ## Days from arrival. Calibration data is kept for ever.
  # readsDays: 30
  # rejectedDays: 7
  # topicsDays: 7

limits:
  # messageBytes: 8388608
  # connections: 1000
  # tags: 5000000
  # queuedFits: 1000

## debug, info, warn or error.
# logLevel: info
