"""The methods of `RDD`, a family in each file. Each class here extends the one before:

lineage -> transformations -> actions -> numeric -> sampling -> pairs -> joins -> saving
"""
