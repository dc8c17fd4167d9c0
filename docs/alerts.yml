# Example Prometheus rules for the /prom pages of NameNodes and DataNodes.
# docs/monitoring.md says how to turn those on, and docs/troubleshooting.md what to do.
groups:
  - name: doubler
    rules:
      - alert: DoubleRDataLost
        expr: double_r_raid_node_lost_stripes + double_r_raid_node_lost_groups > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $value }} stripes lack more blocks than their code can rebuild"
          description: Bring back dead nodes or their disks, and delete nothing. status names the files.

      # Only DoubleR repairs RAID files. With federation, give each nameservice a job of its own.
      - alert: DoubleRNoActiveRaidNode
        expr: max by (job) (double_r_raid_node_active) == 0 or absent(double_r_raid_node_active)
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: No RaidNode is at work, so nothing repairs RAID files
          description: Run doctor, and search the active NameNode's log for "RaidNode".

      - alert: DoubleRWrongBytes
        expr: increase(double_r_agent_wrong_survivors[1h]) + increase(double_r_agent_refused_repairs[1h]) > 0
        labels: {severity: critical}
        annotations:
          summary: "A repair on {{ $labels.instance }} met wrong bytes under valid checksums"
          description: Run scrub on the striped files.

      - alert: DoubleRRaidRecoveryStuck
        expr: min_over_time(double_r_raid_node_degraded_stripes[30m]) > 0 and delta(double_r_raid_node_degraded_stripes[30m]) >= 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} RAID stripes lack a block, and their number is not falling"
          description: Run doctor. A rack may have no node to spare.

      - alert: DoubleRStripedRecoveryStuck
        expr: min_over_time(double_r_raid_node_degraded_groups[30m]) > 0 and delta(double_r_raid_node_degraded_groups[30m]) >= 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} block groups wait for a repair, and their number is not falling"
          description: Run doctor. The cluster may have too few nodes or racks for a policy.

      - alert: DoubleRFallingBack
        expr: sum by (job) (increase(double_r_agent_fallbacks[30m])) > 3 + 0.1 * sum by (job) (increase(double_r_agent_layered_repairs[30m]))
        labels: {severity: warning}
        annotations:
          summary: Many striped repairs are being handed back to Hadoop
          description: status gives the causes, and the DataNodes' logs give each failure.

      - alert: DoubleRAgentNotWorking
        expr: double_r_agent_working == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The agent on {{ $labels.instance }} lacks its library or a hook"
          description: doctor gives the reason.

      - alert: DoubleRNodesWithoutAgent
        expr: double_r_raid_node_nodes_without_agent > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} DataNodes have no working agent"
          description: doctor names them.

      - alert: DoubleRPolicyRefused
        expr: double_r_raid_node_refused_policies > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: A RAID policy encodes nothing
          description: doctor gives the reason.

      - alert: DoubleRLeftPaused
        expr: double_r_raid_node_paused == 1
        for: 1d
        labels: {severity: info}
        annotations:
          summary: DoubleR has been paused for a day
          description: Run resume.
