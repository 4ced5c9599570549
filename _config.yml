title: Hydropower studies, recomputed
author: The hydrolib authors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [_build, ".*", "**.ipynb_checkpoints", hydrolib, tests]

# `hydrolib book` executes the chapters itself. These settings serve `jupyter-book build --all -W .`
execute:
  execute_notebooks: inline
  timeout: 1800
  stderr_output: error

parse:
  myst_enable_extensions: [colon_fence, deflist, dollarmath]

html:
  home_page_in_navbar: true

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - hydrolib.publish.extension
    - sphinx_exercise
    - sphinx-mathjax-offline
  recursive_update: true
  config:
    autodoc_member_order: bysource
    autodoc_typehints: none
    html_css_files: [outputs.css, book.css]
    html_js_files: [book.js]
    html_use_index: false
    html_static_path: [book/_static, hydrolib/display/outputs.css]
    html_theme_options:
      max_navbar_depth: 2
      navbar_persistent: []
    mathjax3_config:
      chtml: {displayAlign: left, displayIndent: 1em}
      options: {ignoreHtmlClass: bd-container}  # only what is marked as mathematics is typeset
    myst_heading_anchors: 3
    napoleon_use_param: false
    nb_eval_name_regex: ".*"
    smartquotes: false  # users' text stays as typed
