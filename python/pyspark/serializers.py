"""A program may name a serializer for its SparkContext. Records are pickled whichever it names."""


class Serializer:
    pass


class CloudPickleSerializer(Serializer):
    pass


class MarshalSerializer(Serializer):
    pass


PickleSerializer = CPickleSerializer = CloudPickleSerializer
