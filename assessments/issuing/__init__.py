"""How a schedule, plan or report is reviewed, issued, frozen and revised."""
