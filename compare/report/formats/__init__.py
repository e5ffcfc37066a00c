"""One module per format in which a document is shown or stored."""

from compare.report.files.names import distinct_file_names as distinct_file_names  # MOVED
from compare.report.files.names import file_name as file_name  # MOVED
from compare.report.files.names import file_names as file_names  # MOVED
