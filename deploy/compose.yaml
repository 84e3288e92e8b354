# Untested: this file has not been run. docs/install.md has the steps.
services:
  tagrange:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    restart: unless-stopped
    init: true
    stop_grace_period: 30s
    ports:
      - 1883:1883
      - 8080:8080
    environment:
      TAGRANGE_CONFIG: /etc/tagrange/tagrange.yaml
      TAGRANGE_MQTT_USERNAME: ${TAGRANGE_MQTT_USERNAME:-reader}
      TAGRANGE_MQTT_PASSWORD: ${TAGRANGE_MQTT_PASSWORD:?set it in deploy/.env}
      TAGRANGE_HTTP_TOKEN: ${TAGRANGE_HTTP_TOKEN:?set it in deploy/.env}
    volumes:
      - data:/data
      - type: bind
        source: ./tagrange.yaml
        target: /etc/tagrange/tagrange.yaml
        read_only: true

volumes:
  data:
