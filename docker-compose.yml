# Wardrota behind your own HTTPS proxy. docs/deployment.md says what to put in .env.
name: wardrota

x-wardrota: &wardrota
  build: .
  init: true
  restart: unless-stopped
  env_file: .env
  environment:
    WARDROTA_URL: ${WARDROTA_URL:?set it to the address that people will use}
    SECRET_KEY: ${SECRET_KEY:?set it to 50 or more random characters}
    DATABASE_URL: postgres://wardrota@postgres:5432/wardrota
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it to a random password}
    REDIS_URL: redis://redis:6379/0
    WARDROTA_PREPARED_STATEMENTS: "1"
  volumes:
    - compiled:/home/wardrota/.cache
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

x-worker-health: &worker-health
  test: [CMD, wardrota, worker, --check]
  interval: 60s
  timeout: 30s
  start_period: 60s

services:
  migrate:
    <<: *wardrota
    command: [wardrota, migrate]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *wardrota
    command: [wardrota, web, --host, 0.0.0.0, --port, "8000", --processes, "4"]
    ports:
      - 127.0.0.1:8000:8000
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request as u; u.build_opener(u.ProxyHandler({})).open("http://127.0.0.1:8000/readyz")
      interval: 15s
      timeout: 10s
      start_period: 30s

  # docker compose up -d --scale worker=4
  worker:
    <<: *wardrota
    command: [wardrota, worker, --queue, searches]
    cpu_shares: 64  # pages and repairs come first
    healthcheck: *worker-health

  repairs:
    <<: *wardrota
    command: [wardrota, worker, --queue, repairs]
    healthcheck: *worker-health

  sweep:
    <<: *wardrota
    command: [wardrota, sweep]
    healthcheck:
      <<: *worker-health
      test: [CMD, wardrota, sweep, --check]

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: wardrota
      POSTGRES_DB: wardrota
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it to a random password}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, wardrota]
      interval: 5s
      start_period: 30s

  # It only wakes the workers, so it keeps nothing and needs no volume.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, -p, "6379", ping]
      interval: 5s

volumes:
  compiled:
  database:
