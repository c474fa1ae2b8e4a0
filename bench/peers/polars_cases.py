"""Each case in Polars' own lazy API, under the case's name."""

import polars as pl
from polars import col


def sales_by_city(input):
    return input.group_by("city").agg(total=col("price").sum()).sort("total", descending=True)


def customer_loyalty(input):
    rows = input.with_columns(year=col("Order Date").str.to_date("%Y-%m-%d").dt.year())
    return (
        rows.with_columns(is_latest=col("year") == col("year").max())
        .group_by(customer="Customer ID")
        .agg(
            segments=col("Segment").drop_nulls().unique(),
            order_count=col("Order ID").n_unique(),
            total_sales=col("Sales").sum(),
            purchases_in_year=col("is_latest").sum(),
        )
        .sort("total_sales", "customer", descending=[True, False])
        .with_row_index("rank", offset=1)
        .select(
            "rank",
            "customer",
            col("segments").list.sort().list.join(", "),
            col("segments").list.len().alias("segment_count"),
            "order_count",
            "total_sales",
            "purchases_in_year",
        )
    )


def region_extremes(input):
    total = col("total_sales")
    extreme = pl.when(total == total.max()).then(pl.lit("max")).when(total == total.min()).then(pl.lit("min"))
    totals = input.group_by(region="Region").agg(total_sales=col("Sales").sum())
    return totals.with_columns(extreme=extreme).sort(total, descending=True)


def yearly_statistics(input):
    value = col("temperature")
    return (
        input.group_by(location="station", year=col("date").str.to_date("%Y-%m-%d").dt.year())
        .agg(
            count=value.count(),
            min=value.min(),
            max=value.max(),
            mean=value.mean(),
            stddev=value.std(),
            median=value.median(),
            lower_median=value.quantile(0.5, "lower"),
        )
        .sort("location", "year")
    )


def average_price(input):
    return (
        input.filter(col("number_of_reviews") >= 10)
        .group_by("neighbourhood", "room_type")
        .agg(average_price=col("price").mean(), listings=pl.len())
        .sort("neighbourhood", "room_type")
    )


def top_hosts(input):
    return (
        input.unique()
        .group_by("neighbourhood", host="host_id")
        .agg(listings=pl.len())
        .sort("neighbourhood", "listings", "host", descending=[False, True, False])
        .with_columns(rank=pl.int_range(1, pl.len() + 1).over("neighbourhood"))
        .filter(col("rank") <= 3)
        .select("neighbourhood", "rank", "host", "listings")
    )


def word_count(input):
    words = input.select(word=col("line").str.split(" ")).explode("word").filter(col("word") != "")
    return words.group_by("word").agg(count=pl.len()).sort("count", "word", descending=[True, False])


def group_by_1(input):
    return input.group_by("id1").agg(pl.sum("v1"))


def group_by_2(input):
    return input.group_by("id1", "id2").agg(pl.sum("v1"))


def group_by_3(input):
    return input.group_by("id3").agg(pl.sum("v1"), pl.mean("v3"))


def group_by_4(input):
    return input.group_by("id4").agg(pl.mean("v1", "v2", "v3"))


def group_by_5(input):
    return input.group_by("id6").agg(pl.sum("v1", "v2", "v3"))


def group_by_6(input):
    return input.group_by("id4", "id5").agg(median_v3=pl.median("v3"), sd_v3=pl.std("v3"))


def group_by_7(input):
    return input.group_by("id3").agg(range_v1_v2=pl.max("v1") - pl.min("v2"))


def group_by_8(input):
    return input.drop_nulls("v3").group_by("id6").agg(col("v3").top_k(2)).explode("v3")


def group_by_9(input):
    return input.group_by("id2", "id4").agg(r2=pl.corr("v1", "v2") ** 2)


def group_by_10(input):
    return input.group_by("id1", "id2", "id3", "id4", "id5", "id6").agg(pl.sum("v3"), count=pl.len())


def join_small(facts, shops):
    return facts.join(shops, on="shop").select("id", "area", "v1", "v2")


def join_large(facts, details):
    return facts.join(details, on="id").select("id", "area", "v1", "v2")


def sort(input):
    return input.sort("v1", "id")


def skewed_key(input):
    return input.group_by("account").agg(count=pl.len(), total=pl.sum("v"))


def quote_heavy(input):
    return input.group_by("team").agg(count=pl.len(), score=pl.mean("score"))


def stations(input):
    value = col("temperature")
    return input.group_by("station").agg(min=value.min(), mean=value.mean(), max=value.max()).sort("station")
