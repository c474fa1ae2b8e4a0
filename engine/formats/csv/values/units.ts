/** A cell that names a unit of measure. */
export const UNIT =
  /^([([].*[)\]]|%|°.?|[$€£]|[kcmµn]?(m[23²³]?|g|l|s|Wh?|Pa|V|A|Hz)(\/\w+)?|units?|pcs|USD|EUR|GBP|min|h|t|ppm|deg\w?|[ymd]{2,4}([-/.][ymd]{2,4}){2}.*)$/i;
