# Put POSTGRES_PASSWORD (letters and digits) and any settings from docs/operations.md in a file called .env, then:
#   docker compose up --build --detach
#   docker compose exec web roadnoise admin you@your-agency.govt.nz

x-roadnoise: &roadnoise
  build: .
  restart: unless-stopped
  env_file: .env
  environment:
    DATABASE_URL: postgres://roadnoise:${POSTGRES_PASSWORD:?set it in .env}@postgres/roadnoise
    CELERY_BROKER_URL: redis://redis/0
    # The port is published only to this machine, so whatever reaches it has come through the TLS proxy.
    ROADNOISE_PROXY: "*"
  volumes:
    - data:/data

services:
  web:
    <<: *roadnoise
    ports:
      - "127.0.0.1:8000:8000"
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }
    healthcheck:
      # The empty ProxyHandler keeps the check on this machine when http_proxy is set.
      test: [CMD, python, -c, "import urllib.request as r; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:8000/healthz', timeout=5)"]
      interval: 10s
      start_period: 120s

  worker:
    <<: *roadnoise
    command: [roadnoise, worker]
    depends_on:
      # The web service migrates the database before it answers.
      web: { condition: service_healthy }

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: roadnoise
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, roadnoise]
      interval: 5s

  redis:
    image: redis:7
    restart: unless-stopped
    # Only job numbers pass through Redis, and lost ones are sent again, so it keeps nothing on disk.
    command: [redis-server, --save, "", --appendonly, "no"]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  data:
  postgres:
