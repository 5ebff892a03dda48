# Unseen vorticals that twist up from a fire. Emitters with `vorticals` above 0 feel them.
rate: 3
lifetime: 3
velocity: [0, 1.6, 0]
drag: 0.2
ambient: 0.3
dynamic: 0
draw: none
vortical: {radius: 2.2, around: 3, along: 2.2, outward: -1.8}
update: |
  vortical = vec3(emitter.vortical.around, emitter.vortical.along, emitter.vortical.outward) *
             smoothstep(0, 0.1, life()) * smoothstep(1, 0.6, life());
