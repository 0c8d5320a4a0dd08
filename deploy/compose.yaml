# A desk on PostgreSQL. docs/operations.md has the steps.
name: coordbot

services:
  desk: &desk
    build: ..
    restart: unless-stopped
    init: true
    environment:
      COORDBOT_DATABASE_PASSWORD: ${COORDBOT_DATABASE_PASSWORD:?set it in deploy/.env}
      COORDBOT_MAIL_PASSWORD: ${COORDBOT_MAIL_PASSWORD:-}
      COORDBOT_CLIENT_SECRET: ${COORDBOT_CLIENT_SECRET:-}
    volumes:
      - desk:/desk
    depends_on:
      database:
        condition: service_healthy

  web:
    <<: *desk
    command: ["web", "--host", "0.0.0.0"]
    environment:
      COORDBOT_DATABASE_PASSWORD: ${COORDBOT_DATABASE_PASSWORD:?set it in deploy/.env}
    ports:
      - "127.0.0.1:8080:8080"
    healthcheck:
      disable: true

  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: coordbot
      POSTGRES_PASSWORD: ${COORDBOT_DATABASE_PASSWORD:?set it in deploy/.env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "coordbot"]
      interval: 5s

volumes:
  desk:
  database:
