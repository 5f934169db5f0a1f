apiRules:
  - exclude:
      uidRegex: ^OrleansCodeGen
  - exclude:
      uidRegex: ^System\.Object
