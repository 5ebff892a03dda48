# Grains for a disintegration in surface mode to release. It makes none by itself.
rate: 0
inherit: 1
lifetime: 6
lifetime_variation: 0.3
spread: 0.2
gravity: 9.8
drag: 1.2
ground: land
bounce: 0.15
grip: 6
size: 0.03
size_variation: 0.4
color: [0.78, 0.66, 0.45]
other_color: [0.6, 0.48, 0.3]
