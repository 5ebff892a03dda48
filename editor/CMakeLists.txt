squall_library(editor
  SOURCES document/document.cpp document/entities.cpp
          document/save_scene.cpp
          tools/gizmo.cpp tools/line_up.cpp tools/picking.cpp tools/placed.cpp tools/play_tools.cpp
          tools/pinner.cpp tools/toolbox.cpp
          editor.cpp workbench.cpp
          panels/add_menu.cpp panels/curve_editor.cpp panels/graph.cpp panels/history_panel.cpp
          panels/inspector.cpp panels/outliner.cpp panels/param_field.cpp panels/probe_plot.cpp
          panels/response_panel.cpp panels/subject_look.cpp panels/what_if_panel.cpp
          panels/wind_bar.cpp panels/bake_panel.cpp panels/cost_panel.cpp panels/idle_motors.cpp
          panels/code_pane.cpp panels/emitter_rows.cpp panels/cards_panel.cpp
  PUBLIC squall_shell squall_scene_yaml
  PRIVATE squall_bake squall_export)
set_target_properties(squall_editor PROPERTIES UNITY_BUILD_BATCH_SIZE 16)

squall_program(squall-editor SOURCES main.cpp PRIVATE squall_editor squall_window)
