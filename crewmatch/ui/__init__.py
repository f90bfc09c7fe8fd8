"""The manager's dashboard: the Streamlit widgets and panels that the pages arrange. Internal."""
