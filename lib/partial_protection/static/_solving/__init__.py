"""How the models are solved. `designer` holds `design`, and `phases` the method that it follows."""
