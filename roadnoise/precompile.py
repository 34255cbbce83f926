"""`python -m roadnoise.precompile` compiles the road-noise engine now, so that nobody's first calculation waits."""

from roadnoise.catalogues import CALCULATORS

if __name__ == "__main__":
    CALCULATORS["crtn-scene"].run(CALCULATORS["crtn-scene"].example)
