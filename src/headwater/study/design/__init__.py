"""From a spec to cells: what a study is to compute."""
