# Reads the list of snapshots. `eval pictures(left, top, width, height)` sets them in a row in that
# box, each above its caption, and `pictures_height(width, most)` is the height that they fill.
snapshots = beside("snapshots")
eval open("snapshots")
picture_count = rows
eval texts("PictureName", "name")
eval texts("Caption", "caption")
eval numbers("Moment", "time")
eval numbers("Aspect", "aspect")

picture_gap = 3
caption_height = 5
aspects = sum [k=1:picture_count] Aspect[k]
image_height(width, height) = lesser(height - caption_height, \
                                     (width - picture_gap * (picture_count - 1)) / aspects)
pictures_height(width, most) = picture_count ? image_height(width, most) + caption_height : 0
caption(k) = Caption[k].sprintf(", %.3g s", Moment[k])

pictures(left, top, width, height) = picture_count == 0 ? "" : sprintf( \
    "tall_ = image_height(%f, %f); spare_ = (%f - tall_ * aspects) / picture_count; " \
    ."x_ = %f; y_ = %f; ", width, height, width, left, top) \
    ."do for [k=1:picture_count] { wide_ = tall_ * Aspect[k]; " \
    ."set pixmap k folder_of(table).'../snapshots/'.stem.'-'.PictureName[k].'.png' " \
    ."at screen X(x_ + spare_ / 2), Y(y_ + tall_) size screen X(wide_), Y(0) - Y(tall_) front; " \
    ."set label caption(k) at screen X(x_ + (spare_ + wide_) / 2), Y(y_ + tall_ + 2.8) center; " \
    ."x_ = x_ + wide_ + spare_ }; eval annotate"
