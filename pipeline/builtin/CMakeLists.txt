squall_library(builtin
  SOURCES axe.cpp boat.cpp builtin.cpp canvas.cpp critters.cpp figure.cpp figure_clips.cpp hair.cpp
          plant_textures.cpp shapes.cpp small_plants.cpp tree_grower.cpp trees.cpp
  PUBLIC squall_assets
  PRIVATE squall_image)
