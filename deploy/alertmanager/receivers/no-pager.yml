  # There is no pager in this form. To have one, give this receiver a configuration.
  - name: pager

