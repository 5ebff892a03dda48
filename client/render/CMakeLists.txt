# Works out what to draw, without Vulkan.
squall_library(render_plan
  SOURCES camera.cpp cascades.cpp cloth_mesh.cpp cloth_outline.cpp frame_wind.cpp framing.cpp
          governor.cpp grass_cover.cpp grass_plan.cpp trample_map.cpp
          instance_data.cpp line_list.cpp
          cluster_mesh.cpp fog_grid.cpp
          mip_chain.cpp motor_outline.cpp openness.cpp outlines.cpp particle_quads.cpp
          placement.cpp slice_atlas.cpp
          scenery_meshes.cpp vertex_data.cpp view_frustum.cpp
  PUBLIC squall_assets squall_bend squall_cloth_pattern squall_image squall_level
         squall_particle_lists squall_scene glm::glm)

squall_library(render
  SOURCES bindings.cpp crowds.cpp draw_list.cpp frame_resources.cpp gpu_model.cpp grass_blades.cpp
          model_cache.cpp
          pipelines.cpp renderer.cpp scenery.cpp targets.cpp wardrobe.cpp
          passes/depth_pass.cpp passes/gbuffer_pass.cpp passes/grass_pass.cpp passes/lighting_pass.cpp
          passes/line_pass.cpp passes/pass.cpp passes/resolve_pass.cpp passes/shadow_pass.cpp
          passes/particle_draws.cpp passes/slice_pass.cpp
  PUBLIC squall_render_plan squall_gpu
  PRIVATE squall_builtin squall_render_shaders)

# Card clusters at a distance.
target_sources(squall_render PRIVATE cluster_cache.cpp cluster_files.cpp cluster_job.cpp detail.cpp)
target_link_libraries(squall_render PUBLIC squall_cards PRIVATE squall_os Threads::Threads)
target_sources(squall_render PRIVATE
  crumble/crumbler.cpp crumble/gathering.cpp crumble/mote_wind.cpp crumble/planner.cpp
  crumble/replay.cpp passes/crumble_passes.cpp)
target_link_libraries(squall_render PUBLIC squall_crumble_pattern)

# One batch each, so that Vulkan-Hpp and Protocol Buffers are parsed once.
set_target_properties(squall_render_plan squall_render PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
