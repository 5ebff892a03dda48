squall_library(cards
  SOURCES alpha_fit.cpp atlas.cpp card_mesh.cpp cluster.cpp greedy.cpp layout.cpp likeness.cpp
          patches.cpp photograph.cpp picture.cpp planes.cpp refine.cpp sheet.cpp subject.cpp
          wind_transfer.cpp
  PUBLIC squall_bend squall_image
  PRIVATE squall_bake PkgConfig::stb)
set_target_properties(squall_cards PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
