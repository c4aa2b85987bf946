"""Makes the weights of the robust detector's learned layer from seeded simulations."""
