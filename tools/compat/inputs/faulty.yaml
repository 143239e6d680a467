version: 1
objetcs: {}
