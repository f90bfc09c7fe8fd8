"""What a manager does to a saved depot: edit it, solve, keep plans, run a ballot round and publish. Internal.

Nothing here imports Streamlit, so it can run on a background thread and be tested with no page.
"""
