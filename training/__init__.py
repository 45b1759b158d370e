"""From the corpus to the shipped templates and weights: run `python3 -m training` in the repository's root."""
from .processor import prepare

prepare()
