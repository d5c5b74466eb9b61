# yaml-language-server: $schema=schema.json
#
# A commented configuration. `rockcube init FOLDER` drafts one from your own files, and
# docs/configuration.md lists every key. Paths are relative to this file.
# Units: m, ms of two-way time, m/s, g/cm³, GPa, MPa, °C, degrees and fractions.

seismic:
  gathers: gathers.sgy            # or  stacks: [{path: near.sgy, angle: 10}, ...]
  gather_axis: angle              # or offset, which needs `velocity`
  domain: time                    # or depth
  headers: {inline: 189, crossline: 193, angle: 37}
  angles: [4, 36]                 # the range to use
  window: [1900, 2300]

wells:
  - name: W1
    logs: W1.las                  # LAS or CSV, indexed in measured depth or time
    inline: 120                   # the wellhead; or x and y
    crossline: 221
    kb: 25
    deviation: W1_path.txt
    checkshots: W1_checkshots.txt
  - name: W2
    logs: W2.csv
    x: 452310
    y: 6531400
    anchor: {depth: 2153, time: 2047}   # without checkshots, the sonic hangs on this
    curves: {porosity: PHIF}            # only where the usual mnemonics do not settle it
    blind: true                         # scored, and used for nothing else

# Everything below may be left out.

wavelet: {ricker: 25}             # or {path: wavelet.txt}; left out, it is estimated at the wells

background:
  horizons: [top.txt, base.txt]   # the smoothed logs are spread along these

methods: [seis2rock]              # and elastic, mdn, dnn, unet

inversion:
  regularization: auto            # laplacian (the default), tv, or the better of them at the wells

catalog:                          # pseudowells, for what the real wells never met
  pseudowells: 200
  scenarios: {sw: [0.2, 0.6, 1.0]}

uncertainty: {realizations: 20}

maps: {top: top.txt, base: base.txt}    # net pay and hydrocarbon pore thickness

monitors:
  - {name: year 3, gathers: monitor.sgy}
