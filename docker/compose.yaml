# A racked cluster: see docs/racked-cluster.md. The settings are in .env, and the addresses follow
# host/topology.sh.
name: doubler

x-host: &host
  image: doubler-racked
  pull_policy: never
  init: true
  cap_add: [NET_ADMIN]
  environment:
    RACKS: ${RACKS}
    NODES: ${NODES}
    RATE: ${RATE}
    DOUBLER: ${DOUBLER}
    SETTINGS: ${SETTINGS}
    JAVA_OPTIONS: ${JAVA_OPTIONS}
  healthcheck:
    test: [CMD, health]
    interval: 10s
    timeout: 20s
    start_period: 10m

x-datanodes: &datanodes
  <<: *host
  command: [datanode]
  deploy:
    replicas: ${NODES}
  depends_on:
    namenode: {condition: service_healthy}

# Docker's firewall drops or rewrites what a container routes between bridge networks. A macvlan
# network with no parent goes through no firewall, and touches none of the machine's interfaces.
x-network: &network
  driver: macvlan
  internal: true

services:
  gateway:
    <<: *host
    build:
      context: ..
      dockerfile: docker/Dockerfile
      args:
        HADOOP: ${HADOOP}
    pull_policy: build
    command: [gateway]
    sysctls:
      net.ipv4.ip_forward: 1
    networks:
      rack0: {ipv4_address: 10.77.0.254}
      rack1: {ipv4_address: 10.77.1.254}
      rack2: {ipv4_address: 10.77.2.254}
      rack3: {ipv4_address: 10.77.3.254}
      rack4: {ipv4_address: 10.77.4.254}
      rack5: {ipv4_address: 10.77.5.254}
      rack6: {ipv4_address: 10.77.6.254}
      rack7: {ipv4_address: 10.77.7.254}
      rack8: {ipv4_address: 10.77.8.254}
      control: {ipv4_address: 10.77.16.254}

  namenode:
    <<: *host
    command: [namenode]
    networks:
      control: {ipv4_address: 10.77.16.1}
    depends_on:
      gateway: {condition: service_healthy}

  client:
    <<: *host
    command: [client]
    networks:
      rack0: {ipv4_address: 10.77.0.200}
    depends_on:
      namenode: {condition: service_healthy}

  rack0:
    <<: *datanodes
    networks: [rack0]
  rack1:
    <<: *datanodes
    networks: [rack1]
  rack2:
    <<: *datanodes
    networks: [rack2]
    profiles: [3-racks, 4-racks, 5-racks, 6-racks, 7-racks, 8-racks, 9-racks]
  rack3:
    <<: *datanodes
    networks: [rack3]
    profiles: [4-racks, 5-racks, 6-racks, 7-racks, 8-racks, 9-racks]
  rack4:
    <<: *datanodes
    networks: [rack4]
    profiles: [5-racks, 6-racks, 7-racks, 8-racks, 9-racks]
  rack5:
    <<: *datanodes
    networks: [rack5]
    profiles: [6-racks, 7-racks, 8-racks, 9-racks]
  rack6:
    <<: *datanodes
    networks: [rack6]
    profiles: [7-racks, 8-racks, 9-racks]
  rack7:
    <<: *datanodes
    networks: [rack7]
    profiles: [8-racks, 9-racks]
  rack8:
    <<: *datanodes
    networks: [rack8]
    profiles: [9-racks]

# Nothing answers at .253. Naming it keeps Docker from reserving .1.
networks:
  rack0: {<<: *network, ipam: {config: [{subnet: 10.77.0.0/24, gateway: 10.77.0.253}]}}
  rack1: {<<: *network, ipam: {config: [{subnet: 10.77.1.0/24, gateway: 10.77.1.253}]}}
  rack2: {<<: *network, ipam: {config: [{subnet: 10.77.2.0/24, gateway: 10.77.2.253}]}}
  rack3: {<<: *network, ipam: {config: [{subnet: 10.77.3.0/24, gateway: 10.77.3.253}]}}
  rack4: {<<: *network, ipam: {config: [{subnet: 10.77.4.0/24, gateway: 10.77.4.253}]}}
  rack5: {<<: *network, ipam: {config: [{subnet: 10.77.5.0/24, gateway: 10.77.5.253}]}}
  rack6: {<<: *network, ipam: {config: [{subnet: 10.77.6.0/24, gateway: 10.77.6.253}]}}
  rack7: {<<: *network, ipam: {config: [{subnet: 10.77.7.0/24, gateway: 10.77.7.253}]}}
  rack8: {<<: *network, ipam: {config: [{subnet: 10.77.8.0/24, gateway: 10.77.8.253}]}}
  control: {<<: *network, ipam: {config: [{subnet: 10.77.16.0/24, gateway: 10.77.16.253}]}}
