"""The dated model and its sampler.

`_model` and `_parameters` state the model, `_state` holds one chain's position, `_likelihood`
scores it, `_time_moves` and `_parameter_moves` change it, and `_chains` runs and checks chains.
"""
