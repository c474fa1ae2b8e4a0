"""Generated from the engine's tables, by function-names.test.ts."""

_NAMES = """
abs acos acosh add_months aes_decrypt aes_encrypt aggregate and any any_value
approx_count_distinct approx_percentile array array_agg array_append array_compact
array_contains array_distinct array_except array_insert array_intersect array_join array_max
array_min array_position array_prepend array_remove array_repeat array_size array_sort
array_union arrays_overlap arrays_zip ascii asin asinh assert_true atan atan2 atanh avg base64
bigint bin binary bit_and bit_count bit_get bit_length bit_or bit_xor bitmap_and_agg
bitmap_bit_position bitmap_bucket_number bitmap_construct_agg bitmap_count bitmap_or_agg
bool_and bool_or boolean bround btrim cardinality cbrt ceil ceiling char char_length
character_length chr coalesce collect_list collect_set collect_union concat concat_ws contains
conv convert_timezone corr cos cosh cot count count_if counter_diff covar_pop covar_samp crc32
csc cume_dist curdate current_date current_time current_timestamp current_timezone date date_add
date_diff date_format date_from_unix_date date_part date_sub date_trunc dateadd datediff
datepart day dayname dayofmonth dayofweek dayofyear decimal decode degrees dense_rank div double
e element_at elt encode endswith equal_null every exists exp explode explode_outer expm1 extract
factorial filter find_in_set first first_value flatten float floor forall format_number
format_string from_base32 from_csv from_json from_unixtime from_utc_timestamp get get_item
get_json_object getbit greatest grouping grouping_id hash hex hmac hour hypot if iff ifnull
ilike in initcap inline inline_outer instr int is_valid_utf8 isnan isnotnull isnull
jaro_winkler_similarity json_array_length json_object_keys json_tuple kurtosis lag last last_day
last_value lcase lead least left len length levenshtein like listagg ln localtimestamp locate
log log10 log1p log2 lower lpad ltrim luhn_check make_date make_dt_interval make_interval
make_time make_timestamp make_timestamp_ltz make_timestamp_ntz make_valid_utf8 make_ym_interval
map map_concat map_contains_key map_entries map_filter map_from_arrays map_from_entries map_keys
map_values map_zip_with mask max max_by md5 mean median min min_by minute mod mode month
monthname months_between named_struct nanvl negative next_day not now nth_value ntile nullif
nullifzero nvl nvl2 octet_length or overlay parse_url percent_rank percentile percentile_approx
percentile_cont percentile_disc pi pmod posexplode posexplode_outer position positive pow power
printf quarter quote radians raise_error rank reduce regexp regexp_count regexp_extract
regexp_extract_all regexp_instr regexp_like regexp_replace regexp_substr regr_avgx regr_avgy
regr_count regr_intercept regr_r2 regr_slope regr_sxx regr_sxy regr_syy repeat replace reverse
right rint rlike round row_number rpad rtrim schema_of_csv schema_of_json sec second sentences
sequence session_window sha sha1 sha2 shiftleft shiftright shiftrightunsigned sign signum sin
sinh size skewness slice smallint some sort_array soundex space split split_part sqrt stack
startswith std stddev stddev_pop stddev_samp str_to_map string string_agg struct substr
substring substring_index sum tan tanh time time_bucket time_diff time_from_micros
time_from_millis time_from_seconds time_to_micros time_to_millis time_to_seconds time_trunc
timediff timestamp timestamp_micros timestamp_millis timestamp_seconds timestampadd
timestampdiff tinyint to_base32 to_binary to_char to_csv to_date to_json to_number to_time
to_timestamp to_timestamp_ltz to_timestamp_ntz to_unix_timestamp to_utc_timestamp to_varchar
transform transform_keys transform_values translate trim trunc try_add try_aes_decrypt try_avg
try_divide try_element_at try_make_interval try_make_timestamp try_make_timestamp_ltz
try_make_timestamp_ntz try_mod try_multiply try_parse_url try_subtract try_sum try_to_binary
try_to_date try_to_number try_to_time try_to_timestamp try_url_decode try_validate_utf8 typeof
ucase unbase64 unhex unix_date unix_micros unix_millis unix_seconds unix_timestamp upper
url_decode url_encode validate_utf8 var_pop var_samp variance vector_avg
vector_cosine_similarity vector_inner_product vector_l2_distance vector_norm vector_normalize
vector_sum weekday weekofyear width_bucket window window_time xxhash64 year zeroifnull zip_with
"""
ENGINE_NAMES = _NAMES.split()
