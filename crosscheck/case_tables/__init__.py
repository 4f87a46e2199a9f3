"""Tables in which a row is a case, and the dotted keys that their titles name. Studies and validations share them."""
