groups:
  - name: morph-learner
    rules:
      - alert: MorphLearnerDown
        expr: up{job="morph-learner"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer."

      # An idle daemon has nothing to save, so age alone is no fault.
      # Raise the 900 if snapshot_seconds is above it.
      - alert: MorphLearnerSnapshotOverdue
        expr: morph_learner_snapshot_age_seconds > 900 and morph_learner_journal_bytes > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} learns but saves no snapshot; look at its disk."

      - alert: MorphLearnerTaskFailing
        expr: increase(morph_learner_task_failures_total[30m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "The task {{ $labels.task }} failed on {{ $labels.instance }}; look at its memory."

      - alert: MorphLearnerNoInput
        expr: increase(morph_learner_utterances_total[30m]) == 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has learned no utterance for half an hour or more."

      - alert: MorphLearnerInputPassedOver
        expr: |
          rate(morph_learner_passed_over_total[15m])
            > ignoring(reason) group_left 0.01 * rate(morph_learner_utterances_total[15m])
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} passes over more than 1 item in 100 utterances ({{ $labels.reason }})."

      - alert: MorphLearnerSlow
        expr: histogram_quantile(0.99, rate(morph_learner_utterance_latency_seconds_bucket[10m])) > 1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Utterances wait over a second at {{ $labels.instance }}."

      - alert: MorphLearnerForgetting
        expr: increase(morph_learner_forgotten_words_total[1h]) > morph_learner_words
        labels: {severity: info}
        annotations:
          summary: "{{ $labels.instance }} forgets more words in an hour than it holds; look for junk, or raise max_words."
