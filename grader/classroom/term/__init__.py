"""Adding up the class folders of a term. It reads their registers, and neither grades nor writes in them."""
