# The example on a coordinator and two workers, over TLS. Set WORKERS for another number. See docs/deployment.md.

x-node: &node
  build:
    context: .
    dockerfile: config/Dockerfile
  cap_drop: [ALL]

services:
  certs:
    <<: *node
    command: certs certs --if-missing
    volumes: ["certs:/job/certs"]

  coordinator:
    <<: *node
    command: run --graph examples/graph.edges --partitions examples/runs.csv --output out/consensus.tsv --listen coordinator:7400 --workers ${WORKERS:-2} --tls certs
    volumes: ["certs:/job/certs:ro", "results:/job/out"]
    depends_on:
      certs: { condition: service_completed_successfully }

  worker:
    <<: *node
    command: worker --join coordinator:7400 --tls certs
    volumes: ["certs:/job/certs:ro"]
    deploy:
      replicas: ${WORKERS:-2}
    depends_on:
      certs: { condition: service_completed_successfully }

volumes:
  certs:
  results:
